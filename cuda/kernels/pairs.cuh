#pragma once

#include "kernels/arguments.hpp"
#include "kernels/team.cuh"

namespace pcma::gpu {

/// Keeps the entries of a tile of S·Sᵀ that pass t_fs and t_f0, and checks each row by its sum.
__device__ inline void run(const FilterPairs& job) {
  const std::uint64_t row = grid_thread() / kWarp;
  if (row >= static_cast<std::uint64_t>(job.product.rows)) return;
  const TileRow own = job.rows[row];
  std::uint64_t sum = 0;
  std::uint32_t count = 0;
  for (std::int32_t i = job.product.starts[row] + static_cast<std::int32_t>(lane());
       i < job.product.starts[row + 1]; i += kWarp) {
    const auto overlap = static_cast<std::uint64_t>(job.product.values[i]);
    const auto index = static_cast<std::uint32_t>(job.product.indices[i]);
    const bool passes =
        index < own.limit && may_merge(overlap, own.mass, job.changed[index].mass, job.options);
    constexpr std::uint64_t kHuge = 0xFFFFFFFF;
    job.candidates[i] =
        passes ? (overlap < kHuge ? overlap : kHuge) << 32 | job.changed[index].row : 0;
    count += passes ? 1 : 0;
    sum += overlap;
  }
  sum = reduce_lanes(sum, Add{});
  count = reduce_lanes(count, Add{});
  if (lane() != 0) return;
  job.counts[row] = count;
  if (sum != own.sum) atomicAdd(job.wrong_rows, 1U);
}

}  // namespace pcma::gpu
