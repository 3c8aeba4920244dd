#pragma once

#include <deque>

#include "refine/experiment.hpp"

namespace pcma {

/// What a graph that is some components of a larger one needs to know of that.
struct WholeGraph {
  std::uint64_t edges;
  bool has_one_component;  ///< Or none, not counting those with no more cycles than chance gives.
};

/// The best answer for a graph, and what it was chosen from.
class Division {
 public:
  /// Gives each part of the graph the candidate that suits it best. `experiment` must outlive it.
  Division(const Experiment& experiment, const TaggedCover& seeds, const WholeGraph& whole);

  const Candidate& answer() const { return answer_; }
  const Parts& components() const { return components_; }

  /// See `Detection::scale_advice`. It is for the largest component.
  const std::string& advice() const { return advice_; }

  /// Each candidate that has evidence in some component, with the answer in the other components.
  std::vector<Candidate> alternatives();

 private:
  bool is_settled_by_the_fit() const;
  void add_candidate(Candidate candidate);
  void add_partitions();
  Standings standings_in(const Parts& parts);
  void add_spectral_blocks(const Parts& parts, Standings& standings);
  void choose_for_components(const WholeGraph& whole);
  void search_unexplained_regions();
  void search_within_communities();

  const Experiment& experiment_;
  Parts components_;
  std::deque<Candidate> candidates_;  // The first is the overlapping fit.
  Standings standings_;               // In each component.
  bool has_partitions_ = false;
  Candidate answer_;
  std::string advice_;
};

}  // namespace pcma
