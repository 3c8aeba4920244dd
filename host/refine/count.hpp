#pragma once

#include "refine/scale.hpp"

// Ways to a chosen number of communities.

namespace pcma {

/// Of the partitions into `count` groups that merging the rivals' rungs gives, the one that gains
/// most. There is none if no rung has so many groups.
std::optional<Partition> partition_into(std::size_t count, const Rivals& rivals,
                                        const Tuning& tuning, const Context& context);

/// `cover` with its closest communities joined, until `count` are left.
Cover join_until(const WeighedGraph& graph, const Cover& cover, std::size_t count,
                 const Context& context);

}  // namespace pcma
