#pragma once

#include <cstdint>

#include "core/portable.hpp"

namespace pcma::gpu {

/// Rows of ascending vertices.
struct Lists {
  const std::uint64_t* starts;
  const std::uint32_t* values;

  PCMA_PORTABLE std::uint32_t size(std::uint32_t row) const {
    return static_cast<std::uint32_t>(starts[row + 1] - starts[row]);
  }
  PCMA_PORTABLE const std::uint32_t* operator[](std::uint32_t row) const {
    return values + starts[row];
  }
};

}  // namespace pcma::gpu
