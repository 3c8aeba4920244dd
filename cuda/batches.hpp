#pragma once

#include <functional>

#include "worker.hpp"

// The host's side of kernels/bins.hpp.

namespace pcma::gpu {

/// Room for a kernel to bin `items`, which are on the device.
Sizes make_sizes(std::span<const std::uint32_t> items, Job& job);

/// A team works through an item in order. With a larger one, that could take half a second.
inline constexpr Count kMostWatchedSize = 1 << 18;

/// The largest item that the GPUs may be given.
inline Count most_size_for(const Workers& workers) {
  return workers.has_watchdog() ? kMostWatchedSize : size_bound(1);
}

/// Whether one of the rows between `offsets` is longer than `size`.
bool has_row_above(std::span<const std::uint64_t> offsets, Count size);

/// How a kind of item is worked on.
struct TeamWork {
  std::size_t (*bytes_for)(Count size);  ///< Of scratch space.
  Count most_size;                       ///< A larger item throws `TooLongALaunch`.
};

/// Sorts the items that were binned, cuts them into batches that fit the budget and are soon done,
/// and calls `visit` with each. A batch's items last as long as `job`, and the rest as the call.
void for_each_batch(const Sizes& sizes, const TeamWork& work, Job& job,
                    const std::function<void(const Batch&)>& visit);

/// `shared_words` are for each thread.
Grid grid_of(const Batch& batch, Count shared_words = 0);

}  // namespace pcma::gpu
