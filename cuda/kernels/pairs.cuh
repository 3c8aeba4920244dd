#pragma once

#include "kernels/arguments.hpp"
#include "kernels/team.cuh"

namespace pcma::gpu {

/// A value that is no overlap, such as a NaN, becomes one that fails its row's sum.
template <class Real>
__device__ std::uint64_t as_overlap(const void* values, std::int64_t i) {
  constexpr Real kMostExact = 0x1p53;
  const Real value = static_cast<const Real*>(values)[i];
  return static_cast<std::uint64_t>(value >= 0 && value < kMostExact ? value : kMostExact);
}

/// Keeps the entries of a tile of S·Sᵀ that pass t_fs and t_f0, and checks each row by its sums.
/// The product may be corrupt, so none of its numbers is used as an index unchecked.
__device__ inline void run(const FilterPairs& job) {
  const Csr& product = job.product;
  const std::uint64_t row = grid_thread() / kWarp;
  if (row >= static_cast<std::uint64_t>(product.rows)) return;
  const TileRow own = job.rows[row];
  const std::int64_t begin = product.starts[row];
  const std::int64_t end = product.starts[row + 1];
  bool is_sound = 0 <= begin && begin <= end && end <= product.count;
  std::uint64_t sum = 0;
  std::uint64_t column_sum = 0;
  std::uint32_t count = 0;
  for (std::int64_t i = begin + lane(); is_sound && i < end; i += kWarp) {
    const std::uint64_t overlap = product.precision == Precision::floats
                                      ? as_overlap<float>(product.values, i)
                                      : as_overlap<double>(product.values, i);
    const auto index = static_cast<std::uint32_t>(product.indices[i]);
    is_sound = index < static_cast<std::uint32_t>(product.columns);
    const bool passes =
        index < own.limit && may_merge(overlap, own.mass, job.changed[index].mass, job.options);
    constexpr std::uint64_t kHuge = 0xFFFFFFFF;
    job.candidates[i] = passes ? smaller(overlap, kHuge) << 32 | job.changed[index].row : 0;
    count += passes ? 1 : 0;
    sum += overlap;
    column_sum += overlap * index;
  }
  if (!is_sound) atomicAdd(job.wrong_rows, 1U);
  sum = reduce_lanes(sum, Add{});
  column_sum = reduce_lanes(column_sum, Add{});
  count = reduce_lanes(count, Add{});
  if (lane() != 0) return;
  job.counts[row] = count;
  if (sum != own.sum || column_sum != own.column_sum) atomicAdd(job.wrong_rows, 1U);
}

}  // namespace pcma::gpu
