#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>

#include "kernels/arguments.hpp"

// Runs a kernel on the CPU, a fiber for each thread.
//
// A thread runs until it has to meet others, and a warp runs as far ahead as the barriers let it,
// in an order that the seed shuffles. So a missing barrier shows as a wrong result, where lanes in
// lock step would hide it.

namespace pcma::simt {

/// What CUDA leaves undefined, such as a barrier that only some threads reach.
struct Violation : std::logic_error {
  using std::logic_error::logic_error;
};

/// Fresh memory holds this byte. As a float it is a NaN, and as an index it is far out of range.
inline constexpr int kPoison = 0xFF;

void run_grid(gpu::Grid grid, std::uint64_t seed, const std::function<void()>& kernel);

// The rest is for the running thread. `site` tells one call in the source from another.

struct Position {
  unsigned thread;
  unsigned block;
  unsigned threads;
  std::uint32_t* shared;
};

const Position& position();

/// Waits for the whole block, and returns whether any thread's flag is set.
bool meet_block(bool flag, int site);

struct Exchange {
  std::uint64_t value;  ///< That of the source lane.
  unsigned ballot;      ///< The lanes whose value is not 0.
};

/// Waits for the lanes in `mask`.
Exchange meet_lanes(unsigned mask, std::uint64_t value, unsigned source, int site);

}  // namespace pcma::simt
