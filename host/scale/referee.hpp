#pragma once

#include "pcma/steps.hpp"
#include "scale/candidate.hpp"
#include "scale/held_out.hpp"

namespace pcma {

/// How a candidate fares within one part of the graph, as if nothing else were there.
struct Verdict {
  /// The log-likelihood ratio of a held-out edge, against a random graph with the same degrees.
  double evidence = 0;

  /// How many independent edges that mean is over.
  double edges = 0;

  /// The mean Jaccard index of a rerun's communities with the candidate's, from 0 for chance to 1.
  /// Each counts by its share of the edge ends.
  double stability = 0;

  /// How many communities of the usual size would fill the part.
  double effective_count = 1;

  double total_evidence() const { return evidence * edges; }
};

/// Judges candidates by edges that their reruns have not seen.
class Referee {
 public:
  /// `held_out` has the edges of each run.
  Referee(std::size_t vertex_count, std::vector<HeldOut> held_out, const GradeWeights& weights,
          std::uint32_t folds);

  std::size_t runs() const { return held_out_.size(); }

  /// A verdict for each candidate and each part.
  std::vector<std::vector<Verdict>> judge(std::span<const Candidate* const> candidates,
                                          const Parts& parts, const Context& context) const;

  /// The verdict on the graph as a whole.
  Verdict judge(const Candidate& candidate, const Context& context) const;

  /// What to report of it, if this graph is some components of a larger one, with `share` of its
  /// edges.
  Support support_of(const Candidate& candidate, double share, const Context& context) const;

  /// What `tried` adds between two other scales: its evidence within the communities of `coarser`,
  /// on the edges that `finer` does not predict. Either may be null.
  Verdict judge_between(const Candidate* finer, const Candidate& tried, const Candidate* coarser,
                        const Context& context) const;

  /// For each community, its best Jaccard index in a rerun, in the mean over the runs.
  std::vector<double> stabilities(const Candidate& candidate, const Context& context) const;

 private:
  std::size_t vertex_count_;
  std::vector<HeldOut> held_out_;
  GradeWeights weights_;
  double repeats_;  // How often each edge is held out, if more than once.
};

}  // namespace pcma
