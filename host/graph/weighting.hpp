#pragma once

#include <array>

#include "graph/grades.hpp"

// A weight is a mark on a link, and not so many links. Those within communities draw their grades
// from one distribution and the rest from another, and both are learned. So weights count for as
// much as they turn out to tell, and a single huge one cannot make a community.

namespace pcma {

/// Links by their grade.
struct GradeCounts {
  std::array<std::uint64_t, Grades::kMost> inside = {};  ///< Those within a community,
  std::array<std::uint64_t, Grades::kMost> all = {};     ///< and all.

  void add(std::size_t grade, bool is_inside) {
    inside[grade] += is_inside ? 1 : 0;
    ++all[grade];
  }
  GradeCounts& operator+=(const GradeCounts& other);
};

/// How much more common each grade is among the links within communities, and among the others,
/// than among all.
class Weighting {
 public:
  /// The guess before anything is learned, which goes by the roots of the weights.
  explicit Weighting(Grades grades = {});

  /// What `counts` show, on the terms that a heavier link is no likelier to be background.
  Weighting(Grades grades, const GradeCounts& counts);

  const Grades& grades() const { return grades_; }
  float inside(std::size_t grade) const { return inside_[grade]; }

  /// What the background's chance of such a link is multiplied by, against a community's.
  float background_factor(std::size_t grade) const { return outside_[grade] / inside_[grade]; }

  /// How strongly a link of each grade draws its ends together in a partition, with a mean of 1.
  GradeWeights edge_weights() const;

  /// The lightest grade that is not rare within communities.
  std::size_t least_strong_grade() const;

 private:
  void normalise(GradeWeights& ratios) const;

  Grades grades_;
  GradeWeights inside_ = {};
  GradeWeights outside_ = {};
};

}  // namespace pcma
