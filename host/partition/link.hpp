#pragma once

#include <cstdint>

#include "core/portable.hpp"

// What Louvain's method needs on the host and on a GPU alike.

namespace pcma {

struct Link {
  std::uint32_t to;
  float weight;  ///< A whole number, so that weights add up the same in any order.
};

/// What modularity has from a vertex of `volume` in a group, where its links to the others have
/// `weight`. `scaled_resolution` is the resolution over all edge ends.
PCMA_PORTABLE double gain_in_group(double weight, double scaled_resolution, std::int64_t volume,
                                   std::int64_t volume_of_others) {
  return weight -
         scaled_resolution * static_cast<double>(volume) * static_cast<double>(volume_of_others);
}

/// A vertex's activity counts the neighbours that have moved elsewhere since it last decided. It
/// starts at this if the vertex is at a border.
inline constexpr std::uint32_t kAtBorder = 1U << 31;

/// Some neighbour of a hub always moves, and a few seldom sway it. A patient vertex decides again
/// only once an eighth of them have.
enum class Patience : bool { none, patient };

PCMA_PORTABLE bool decides_again(std::uint32_t activity, std::uint32_t links, Patience patience) {
  return activity > (patience == Patience::patient ? links / 8 : 0);
}

}  // namespace pcma
