#pragma once

#include "scale/referee.hpp"
#include "tuning/tuning.hpp"

namespace pcma {

/// What the choice needs to know of one part of the graph.
struct PartFacts {
  /// Whether hardly any degree is under half the mean, as when each point links to its k nearest.
  /// Any compact tile of such a neighbour graph predicts its edges, and repeats fairly well.
  bool has_even_degrees = false;

  /// The evidence for the part as one community, beside the rest of the graph.
  double evidence_as_whole = 0;
};

/// Those of each connected component of `graph`, in a whole graph of `all_edges`.
std::vector<PartFacts> facts_of(const Graph& graph, const Parts& components,
                                std::uint64_t all_edges, const Context& context);

inline bool is_significant(const Verdict& verdict, const Tuning& tuning) {
  return verdict.total_evidence() >= tuning.least_evidence;
}

/// Whether the borders of a division would as likely lie elsewhere.
inline bool is_arbitrary(const Verdict& verdict, const PartFacts& facts, const Tuning& tuning) {
  return verdict.stability <
         (facts.has_even_degrees ? tuning.good_stability : tuning.least_stability);
}

/// Each border that does not repeat misleads, so the count costs as far as stability falls short.
inline double score_of(const Verdict& verdict, const Tuning& tuning,
                       bool has_even_degrees = false) {
  const double count_power =
      has_even_degrees ? tuning.count_power_among_neighbours : tuning.count_power;
  return verdict.evidence * std::pow(verdict.stability, tuning.stability_power) /
         std::pow(verdict.count, count_power * (1 - verdict.stability));
}

/// A candidate, and how it fares in one part.
struct Entry {
  const Candidate* candidate;
  Verdict verdict;
};

/// For each part, the candidates whose evidence there is more than chance.
using Standings = std::vector<std::vector<Entry>>;

/// Judges `candidates` in each of `parts`, and adds them to `standings`.
void add_standings(std::span<const Candidate* const> candidates, const Parts& parts,
                   const Referee& referee, const Tuning& tuning, Standings& standings,
                   const Context& context);

/// The entry that divides a part best, or null if the part is best left whole.
const Entry* best_division(std::span<const Entry> entries, const PartFacts& facts,
                           const Tuning& tuning);

}  // namespace pcma
