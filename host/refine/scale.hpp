#pragma once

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
Answer answer_of(const Model& model, const Context& context);

/// Run 0 of the ladder, up to where its gain falls and no coarser rung could reach `merit`.
Ladder first_ladder(const Model& model, double merit, const Context& context);

/// The partition of most merit, if that is above `merit`. Its clarity is how well other runs repeat
/// it, and `first` is run 0.
std::optional<Grouping> clearer_partition(const Model& model, Ladder first, double merit,
                                          const Context& context);

}  // namespace pcma
