#pragma once

#include "refine/experiment.hpp"

// From a candidate's communities to those that are handed over.

namespace pcma {

/// Cuts each community into its connected pieces, and leaves out those that are too small. With
/// `only_largest`, it leaves out all but one.
TaggedCover connected(const Graph& graph, const TaggedCover& cover, bool only_largest,
                      const Context& context);

/// For each community, whether it is tiny beside the one that a usual member is in, among those of
/// its part.
std::vector<bool> are_tiny(const Cover& cover, const Parts& parts, const Tuning& tuning);

/// Each community that came from a partition takes in the vertices that the overlapping model would
/// add to it. It stays connected.
///
/// Given which are `tiny`, it also drops leftovers: tiny ones that gain the model little, and those
/// that are no denser inside than toward the rest.
TaggedCover with_overlaps(const Experiment& experiment, TaggedCover cover,
                          const std::optional<std::vector<bool>>& tiny = {});

}  // namespace pcma
