#pragma once

#include <hwy/aligned_allocator.h>

#include <cstdint>
#include <span>
#include <string_view>

#include "ego/network.hpp"

namespace pcma {

struct EmSettings {
  std::uint32_t colours = 0;
  std::uint32_t start_key = 0;
  std::uint32_t max_iterations = 0;
  float tolerance = 0;
};

/// Ball, Karrer and Newman's EM on one ego network at a time, in single precision.
///
/// Each edge (i, j) splits one unit over the colours in proportion to k[i][z]·k[j][z]/κ[z], where
/// κ[z] = Σ_i k[i][z], and adds its share to the next k of both ends.
class EgoEm {
 public:
  /// Starts from `start_ends` and returns the number of iterations run.
  std::uint32_t fit(const EgoNetwork& network, const EmSettings& settings);

  /// k[vertex]: the expected edge ends of each colour. The ego is vertex `network.size()`.
  std::span<const float> ends(std::uint32_t vertex) const {
    return {rows_.get() + vertex * stride_, colours_};
  }

  /// Σ_edges log Σ_z k[i][z]·k[j][z]/κ[z] of the last fit, which was to `network`.
  double log_likelihood(const EgoNetwork& network) const;

 private:
  hwy::AlignedFreeUniquePtr<float[]> rows_;
  std::size_t capacity_ = 0;
  std::size_t stride_ = 0;
  std::size_t colours_ = 0;
  Buffer<Edge> edges_;
};

/// The instruction set that the EM runs on here, such as "AVX2".
std::string_view simd_target();

}  // namespace pcma
