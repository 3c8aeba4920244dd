#pragma once

#include <string_view>

#include "ego/em_types.hpp"
#include "ego/network.hpp"

namespace pcma {

/// The EM with a colour in each lane.
class EdgeEm {
 public:
  /// Edges are taken this many at a time.
  static constexpr std::size_t kGroup = 4;

  /// About how many instructions an iteration takes.
  static double cost(const EgoNetwork& network, std::uint32_t colours);

  EndsTable fit(const EgoNetwork& network, const EmSettings& settings);

 private:
  AlignedScratch<float> rows_;
  Buffer<Edge> edges_;
};

/// The instruction set that the EM runs on here, such as "AVX2".
std::string_view simd_target();

}  // namespace pcma
