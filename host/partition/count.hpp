#pragma once

#include "partition/network.hpp"

namespace pcma {

/// `cover` with its closest communities joined, until `count` are left. One without links to
/// others, such as a small component, can only be left out.
Cover join_until(const WeightedNetwork& graph, const Cover& cover, std::size_t count,
                 const Context& context);

}  // namespace pcma
