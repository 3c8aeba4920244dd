#pragma once

#include <bit>
#include <cmath>
#include <cstring>

#include "simt/executor.hpp"

// What CUDA gives a kernel, on the executor. Include it before the kernels.

// NOLINTBEGIN(bugprone-macro-parentheses): these are CUDA's names.
#define __device__
#define PCMA_KEEP_ROLLED
#define threadIdx (::pcma::simt::Index{::pcma::simt::position().thread})
#define blockIdx (::pcma::simt::Index{::pcma::simt::position().block})
#define blockDim (::pcma::simt::Index{::pcma::simt::position().threads})

namespace pcma::simt {

struct Index {
  unsigned x;
};

inline unsigned own_lane() { return position().thread % 32; }

}  // namespace pcma::simt

namespace pcma::gpu {

inline std::uint32_t* shared_memory() { return simt::position().shared; }
inline float reciprocal(float x) { return 1 / x; }
inline int __popc(unsigned x) { return std::popcount(x); }

// Blocks run one after another and threads in turns, so this needs no lock.
inline unsigned atomicAdd(unsigned* sum, unsigned value) { return (*sum += value) - value; }

inline int __syncthreads_or(int flag, int line = __builtin_LINE()) {
  return simt::meet_block(flag != 0, line) ? 1 : 0;
}
inline void __syncthreads(int line = __builtin_LINE()) { simt::meet_block(false, line); }

inline unsigned __ballot_sync(unsigned mask, int flag, int line = __builtin_LINE()) {
  return simt::meet_lanes(mask, flag, simt::own_lane(), line).ballot;
}
inline void __syncwarp(int line = __builtin_LINE()) { __ballot_sync(~0U, 0, line); }

template <class T>
T __shfl_sync(unsigned mask, T value, unsigned source, int line = __builtin_LINE()) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof value);
  bits = simt::meet_lanes(mask, bits, source, line).value;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

template <class T>
T __shfl_xor_sync(unsigned mask, T value, unsigned flip, int line = __builtin_LINE()) {
  return __shfl_sync(mask, value, simt::own_lane() ^ flip, line);
}

template <class T>
T __shfl_up_sync(unsigned mask, T value, unsigned distance, int line = __builtin_LINE()) {
  const unsigned lane = simt::own_lane();
  return __shfl_sync(mask, value, lane < distance ? lane : lane - distance, line);
}
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace pcma::gpu
