#pragma once

#include "kernels/bins.hpp"
#include "kernels/team.cuh"

// A few lanes of a warp that work on one item, such as a vertex.

namespace pcma::gpu {

/// All its lanes make each call together. After a loop, each sees what the others wrote in it.
template <Count kSize>
class Lanes {
 public:
  static constexpr Count kLanes = kSize;

  __device__ static Count rank() { return threadIdx.x % kLanes; }
  __device__ static std::uint64_t index() { return grid_thread() / kLanes; }
  __device__ static unsigned mask() { return kAllLanes >> (kWarp - kLanes) << (lane() - rank()); }

  template <class Visit>
  __device__ static void for_each(Count count, Visit visit) {
    PCMA_KEEP_ROLLED
    for (Count i = rank(); i < count; i += kLanes) own_work(visit, i);
    __syncwarp(mask());
  }

  /// The same, but turns with one `key_of(i)` run in order. So they can add floats as a CPU would.
  template <class KeyOf, class Visit>
  __device__ static void for_each_in_order(Count count, KeyOf key_of, Visit visit) {
    for (Count i = rank(); i - rank() < count; i += kLanes) {
      const unsigned peers = __match_any_sync(mask(), i < count ? own_work(key_of, i) : ~rank());
      const Count own_turn = __popc(peers & lanes_below());
      for (Count turn = 0, last = reduce(own_turn, Larger{}); turn <= last; ++turn) {
        if (turn == own_turn && i < count) own_work(visit, i);
        __syncwarp(mask());
      }
    }
  }

  template <class Test>
  __device__ static bool any(Count count, Test test) {
    bool is_found = false;
    for (Count i = rank(); i < count && !is_found; i += kLanes) is_found = own_work(test, i);
    return vote(is_found) != 0;
  }

  /// Calls `put(i, place)` right after each `keeps(i)` that is true, and returns their number.
  template <class Keeps, class Put>
  __device__ static Count pack(Count count, Keeps keeps, Put put) {
    Count kept = 0;
    for (Count i = rank(); i - rank() < count; i += kLanes) {
      const bool is_kept = i < count && own_work(keeps, i);
      const unsigned keepers = vote(is_kept);
      if (is_kept) own_work(put, i, kept + __popc(keepers & lanes_below()));
      kept += __popc(keepers);
    }
    __syncwarp(mask());
    return kept;
  }

  /// Writes the `count + 1` running sums of `size_of` to `starts`, and returns the last.
  template <class SizeOf>
  __device__ static Count place(Count count, SizeOf size_of, Count* starts) {
    Count passed = 0;
    for (Count i = rank(); i - rank() <= count; i += kLanes) {
      const Count own = i < count ? own_work(size_of, i) : 0;
      Count sum = own;
      for (Count distance = 1; distance < kLanes; distance *= 2) {
        const Count below = __shfl_sync(mask(), sum, lane() - smaller(distance, rank()));
        sum += rank() >= distance ? below : 0;
      }
      const Count start = passed + sum - own;
      passed += __shfl_sync(mask(), sum, lane() | (kLanes - 1));
      if (i <= count) starts[i] = start;
    }
    __syncwarp(mask());
    return passed;
  }

  /// A bitonic sort, in the form whose exchanges all go one way. That form takes any count.
  template <class T>
  __device__ static void sort(T* items, Count count) {
    for (Count run = 1; run < count; run *= 2) {
      for (Count gap = run; gap != 0; gap /= 2) {
        for_each(count, [&](Count i) {
          const Count other = i ^ (gap == run ? 2 * run - 1 : gap);
          if (i < other && other < count && items[other] < items[i])
            std::swap(items[i], items[other]);
        });
      }
    }
  }

  /// Gives every lane the result.
  template <class T, class Combine>
  __device__ static T reduce(T value, Combine combine) {
    for (Count distance = kLanes / 2; distance != 0; distance /= 2)
      value = combine(value, __shfl_xor_sync(mask(), value, distance));
    return value;
  }

 private:
  __device__ static unsigned vote(bool flag) {
    return __ballot_sync(mask(), flag ? 1 : 0) & mask();
  }
};

/// Puts the item at `index` in the bin of its `size`, or in none if that is 0.
__device__ inline void put_in_bin(const Sizes& sizes, std::uint64_t index, std::uint64_t size) {
  const Count bin = sizes.bins[index] = size == 0 ? kSizeBins : bin_of(size);
  if (size != 0) atomicAdd(sizes.bin_counts + bin, 1U);
}

/// The scratch space of the item at `index`.
template <class Space>
__device__ Space space_of(const Batch& batch, Count index) {
  const Count bin = count_not_above(batch.bin_ends, kSizeBins, index);
  const Count size = size_bound(bin);
  Scratch scratch(batch.scratch + batch.scratch_ends[bin] -
                  (batch.bin_ends[bin] - index) * bytes_of<Space>(size));
  return Space(scratch, size);
}

/// Numbers the distinct keys that a team meets, from 0, in a hash table.
template <class Team>
class Numbering {
 public:
  __device__ explicit Numbering(const NumberingSpace& space) : space_(space) {
    Team::for_each(space_.slots, [&](Count slot) { space_.slot_keys[slot] = kEmpty; });
  }

  /// Calls `take(i, number)` with the number of each `key_of(i)`. New keys that all differ get
  /// theirs in order.
  template <class KeyOf, class Take>
  __device__ void add(Count count, KeyOf key_of, Take take) {
    Count slot = 0;
    const auto is_new = [&](Count i) {
      const std::uint32_t key = key_of(i);
      for (slot = first_slot(key);; slot = next_slot(slot)) {
        const std::uint32_t found = atomicCAS(space_.slot_keys + slot, kEmpty, key);
        if (found == kEmpty || found == key) return found == kEmpty;
      }
    };
    size_ += Team::pack(count, is_new, [&](Count i, Count place) {
      space_.keys[space_.slot_numbers[slot] = size_ + place] = key_of(i);
    });
    Team::for_each(count, [&](Count i) { take(i, find(key_of(i))); });
  }

  /// `size()`, for a key that it has not met.
  __device__ Count find(std::uint32_t key) const {
    for (Count slot = first_slot(key);; slot = next_slot(slot)) {
      if (space_.slot_keys[slot] == key) return space_.slot_numbers[slot];
      if (space_.slot_keys[slot] == kEmpty) return size_;
    }
  }

  __device__ Count size() const { return size_; }

 private:
  static constexpr std::uint32_t kEmpty = ~0U;

  __device__ Count first_slot(std::uint32_t key) const {
    constexpr std::uint32_t kGoldenRatio = 0x9E3779B9;
    return static_cast<Count>(std::uint64_t{key * kGoldenRatio} * space_.slots >> 32);
  }
  __device__ Count next_slot(Count slot) const { return slot + 1 == space_.slots ? 0 : slot + 1; }

  NumberingSpace space_;
  Count size_ = 0;
};

/// A kernel's arguments, with the lanes of its teams fixed.
template <class Job, Count kSize>
struct OnLanes : Job {
  static constexpr Count kLanes = kSize;
};

/// Calls `launch` with the `OnLanes` that `job.batch` names.
template <class Job, class Launch>
void with_lanes(const Job& job, Launch launch) {
  if (job.batch.lanes == kFewLanes) return launch(OnLanes<Job, kFewLanes>{job});
  launch(OnLanes<Job, kWarp>{job});
}

}  // namespace pcma::gpu
