#pragma once

#include "refine/cross_validation.hpp"

namespace pcma {

/// The overlapping fit on a sample of a large graph, with its rerun. It shows at little cost
/// whether the fit is worth making on the whole graph, and takes the place of the rerun there.
class Pilot {
 public:
  /// None for a graph that is small, or is many components, each of which has its own winner.
  static std::optional<Pilot> of(const CrossValidation& whole);

  bool has_communities() const { return verdict_.has_value(); }

  /// Whether the fit is so stable that the partitions may not be needed.
  bool is_promising() const;

  /// Whether the fit could win against `best`, the whole graph's best partition, which may be null.
  bool may_beat(const Judged* best) const;

  /// The `Candidate::discount` of a fit that was `found` on the whole graph. There is none if the
  /// sample cannot speak for the whole.
  std::optional<Support> discount_for(const Cover& found) const;

 private:
  Pilot(std::vector<VertexId> vertices, const CrossValidation& whole);

  std::vector<VertexId> vertices_;
  std::size_t all_vertices_;
  CrossValidation sample_;
  Cover rerun_;
  std::optional<Verdict> verdict_;  // If it is more than chance.
};

}  // namespace pcma
