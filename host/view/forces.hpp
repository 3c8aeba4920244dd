#pragma once

#include <span>

#include "pcma/layout.hpp"

namespace pcma {

struct Spring {
  std::uint32_t first;
  std::uint32_t second;
  float strength = 1;
};

/// Discs of `radii` that do not overlap and cover about `fill` of the area, with those near that a
/// spring joins.
std::vector<Disc> place_discs(std::span<const float> radii, std::span<const Spring> springs,
                              float fill, const Context& context);

/// The same for `count` vertices, each as large as its springs are many.
std::vector<Disc> place_vertices(std::size_t count, std::span<const Spring> springs,
                                 const Context& context);

}  // namespace pcma
