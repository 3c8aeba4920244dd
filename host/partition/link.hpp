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
PCMA_PORTABLE double gain_in_group(double weight, double scaled_resolution, std::uint64_t volume,
                                   std::uint64_t volume_of_others) {
  return weight -
         scaled_resolution * static_cast<double>(volume) * static_cast<double>(volume_of_others);
}

}  // namespace pcma
