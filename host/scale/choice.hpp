#pragma once

#include "scale/referee.hpp"
#include "tuning/tuning.hpp"

namespace pcma {

/// What the choice needs to know of one part of the graph.
struct PartFacts {
  /// Whether hardly any degree is under half the mean, as when each point links to its k nearest.
  /// Any compact tile of such a graph predicts its edges, and repeats fairly well.
  bool is_like_knn = false;

  double share_of_edges = 1;  ///< Of the whole graph's.

  /// Over half of a network is no community, but over half of some points may be one cluster.
  bool may_stay_whole() const { return is_like_knn || share_of_edges <= 0.5; }
};

/// Those of each connected component of `graph`, in a whole graph of `all_edges`.
std::vector<PartFacts> facts_of(const Graph& graph, const Parts& components,
                                std::uint64_t all_edges, const Tuning& tuning,
                                const Context& context);

inline bool is_significant(const Verdict& verdict, const Tuning& tuning) {
  return verdict.total_evidence() >= tuning.least_evidence;
}

inline bool is_clear(const Verdict& verdict, const Tuning& tuning) {
  return verdict.stability >= tuning.clear_stability;
}

/// Whether the borders of a division would as likely lie elsewhere.
inline bool is_arbitrary(const Verdict& verdict, const PartFacts& facts, const Tuning& tuning) {
  return verdict.stability < (facts.is_like_knn ? tuning.good_stability : tuning.least_stability);
}

/// Many communities are penalised, the more so the less stable they are.
inline double score_of(const Verdict& verdict, const Tuning& tuning) {
  return verdict.evidence * std::pow(verdict.stability, tuning.stability_power) /
         std::pow(verdict.effective_count, tuning.count_power * (1 - verdict.stability));
}

/// A candidate, and how it fares in one part.
struct Judged {
  const Candidate* candidate;
  Verdict verdict;
};

/// The candidate that divides a part best, or null if the part is best left whole. The `shortlist`
/// has those whose evidence there is more than chance.
const Judged* best_division(std::span<const Judged> shortlist, const PartFacts& facts,
                            const Tuning& tuning);

}  // namespace pcma
