#pragma once

#include "partition/network.hpp"

namespace pcma {

/// `cover` with its closest communities joined, until `count` are left. One without links to
/// others, such as a small component, can only be left out.
Cover join_until(const WeightedNetwork& graph, const Cover& cover, std::size_t count,
                 const Context& context);

/// The disjoint communities of `cover`, after local moving. Their number may change.
Cover with_vertices_moved(const WeightedNetwork& network, const Cover& cover, std::uint64_t key,
                          const Context& context);

}  // namespace pcma
