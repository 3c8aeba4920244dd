#pragma once

#include "refine/experiment.hpp"

// The methods that compete.

namespace pcma {

/// The tag of a community is the place of the seed that it grew from, or one of these.
inline constexpr std::uint32_t kUnseeded = ~std::uint32_t{0};
inline constexpr std::uint32_t kDisjoint = kUnseeded - 1;  ///< It has yet to get its overlaps.

/// The overlapping model, fitted from `seeds`. On a large graph it gets one round, and the rest if
/// it wins.
Candidate overlapping_fit(const Experiment& experiment, const TaggedCover& seeds);

/// A partition at each resolution, from fine to coarse.
std::vector<Candidate> partitions(const Experiment& experiment);

/// The same for the graph among the vertices of `parts`.
std::vector<Candidate> partitions_among(const Experiment& experiment, const Parts& parts);

/// A few large, sparse blocks within each of `parts`.
Candidate spectral_blocks(const Experiment& experiment, const Parts& parts);

/// Each connected component as one community.
Candidate whole_components(const Experiment& experiment);

/// What each component is if no candidate divides it: its evident cliques, or else one community.
/// With `is_alone` it has no other to be told from, and is none.
Candidate undivided(const Experiment& experiment, const Standings& standings, bool is_alone);

}  // namespace pcma
