#pragma once

#include <cstdint>
#include <span>

#include "pcma/graph.hpp"

namespace pcma {

/// `find_marked` reads and writes up to this many elements past the end.
inline constexpr std::size_t kFilterPadding = 16;

/// Writes the positions of the `vertices` whose low bits select a set bit of `marks`, and returns
/// how many. The size of `marks` is a power of two.
std::size_t find_marked(std::span<const VertexId> vertices, std::span<const std::uint32_t> marks,
                        std::uint32_t* positions);

}  // namespace pcma
