#pragma once

#include "refine/fit.hpp"
#include "refine/partitions.hpp"

// A graph can have good answers at several scales, and the likeliest is nearly always the finest,
// even where its borders are arbitrary. These choose the scale by merit.

namespace pcma {

/// What a model has to show.
struct Answer {
  Cover members;
  std::vector<CommunityId> ids;  ///< Of each, in the model.

  /// The share of members that a community has in common with the second nearest to it, less those
  /// that are linked to all of it. A true community may overlap much with one other, but a tile
  /// cut from a continuum does with several.
  double blur = 0;
  double uncovered_ends = 0;  ///< The share of edge ends at vertices that are in no community.
  double merit = 0;           ///< See `Tuning::clarity_power`.
};

/// The model's communities at one scale. Where smaller ones lie within a larger, it shows those
/// that account for more links, and the others stay as their background.
Answer answer_of(const Fit& fit, const Context& context);

/// The partitions that rival a model's answer: a few runs of the ladder, climbed as far as needed.
class Rivals {
 public:
  /// Climbs the first run up to where its gain falls and no coarser rung could reach `merit`.
  /// Without a `merit` to beat, they are only for levels.
  Rivals(const Model& model, std::optional<double> merit, RefineBackend& backend,
         const Context& context);

  const WeighedGraph& graph() const { return graph_; }
  const std::deque<Ladder>& ladders() const { return ladders_; }

  /// The partition of most merit, if that is above `merit`.
  std::optional<Partition> clearer_than(double merit);

  /// Climbs to the top, and returns the run that gains most at each rung.
  std::vector<const Partition*> climb_all();

  /// Its clarity is how well other runs repeat it.
  double merit_at(std::size_t rung);

 private:
  std::size_t affordable_runs() const;
  void climb_runs(std::size_t runs, std::size_t height, std::size_t first_mended = 0);
  const Partition& best_at(std::size_t rung) const;

  WeighedGraph graph_;
  Tuning tuning_;
  Context context_;
  std::deque<Ladder> ladders_;
};

}  // namespace pcma
