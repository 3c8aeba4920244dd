#include <gtest/gtest.h>

#include <algorithm>

#include "simt/intrinsics.hpp"

namespace pcma::gpu {
namespace {

void on_two_warps(const std::function<void()>& kernel, std::uint64_t seed = 1) {
  simt::run_grid({1, 64, 256}, seed, kernel);
}

/// Each thread reads what the opposite one wrote.
std::vector<unsigned> mirror(bool with_barrier, std::uint64_t seed) {
  std::vector<unsigned> read(64);
  on_two_warps(
      [&] {
        shared_memory()[threadIdx.x] = threadIdx.x;
        if (with_barrier) __syncthreads();
        read[threadIdx.x] = shared_memory()[63 - threadIdx.x];
      },
      seed);
  return read;
}

}  // namespace

TEST(Executor, AMissingBarrierReadsPoison) {
  EXPECT_EQ(std::ranges::count(mirror(true, 1), ~0U), 0);
  EXPECT_EQ(std::ranges::count(mirror(false, 1), ~0U), 32);
}

TEST(Executor, TheSeedShufflesTheLanes) {
  const auto order = [](std::uint64_t seed) {
    std::vector<unsigned> threads;
    on_two_warps([&] { threads.push_back(threadIdx.x); }, seed);
    return threads;
  };
  EXPECT_EQ(order(1), order(1));
  EXPECT_NE(order(1), order(2));
}

TEST(Executor, MaskedGroupsExchangeApart) {
  std::vector<unsigned> results(64);
  on_two_warps([&] {
    const unsigned lane = threadIdx.x % 32;
    results[threadIdx.x] =
        lane < 8 ? __ballot_sync(0xFF, lane % 2) : __shfl_xor_sync(~0xFFU, threadIdx.x, 1);
  });
  for (unsigned thread = 0; thread < 64; ++thread)
    EXPECT_EQ(results[thread], thread % 32 < 8 ? 0xAA : thread ^ 1);
}

TEST(Executor, DivergenceIsAnError) {
  EXPECT_THROW(on_two_warps([] {
                 if (threadIdx.x != 5) __syncthreads();
               }),
               simt::Violation);
  EXPECT_THROW(on_two_warps([] { __syncthreads({"", threadIdx.x < 32 ? 1 : 2}); }),
               simt::Violation);
  EXPECT_THROW(on_two_warps([] {
                 if (threadIdx.x != 5) __syncwarp();
               }),
               simt::Violation);
  EXPECT_THROW(on_two_warps([] { __ballot_sync(0xFF, 1); }), simt::Violation);
  EXPECT_THROW(on_two_warps([] { __shfl_sync(1U << threadIdx.x % 32, 1, 0); }), simt::Violation);
}

}  // namespace pcma::gpu
