#pragma once

#include <cstddef>

#include "kernels/shape.hpp"
#include "model/community.hpp"

// Vertices of very different sizes, each for a team of lanes with scratch space of its own.
//
// They are sorted into bins by size, hubs first. So the teams of a warp have equal work, and the
// longest work starts soonest.

namespace pcma::gpu {

/// A bin's sizes differ by an eighth at most.
inline constexpr Count kBinsPerDoubling = 8;
inline constexpr Count kSizeBins = 28 * kBinsPerDoubling;

/// The greatest size in a bin. It falls to 8 in the last.
PCMA_PORTABLE constexpr Count size_bound(Count bin) {
  const Count rank = kSizeBins - 1 - bin;
  return (kBinsPerDoubling + rank % kBinsPerDoubling) << rank / kBinsPerDoubling;
}

PCMA_PORTABLE constexpr Count bin_of(std::uint64_t size) {
  Count bin = 0;
  for (Count step = 128; step != 0; step /= 2)
    bin += bin + step < kSizeBins && size_bound(bin + step) >= size ? step : 0;
  return bin;
}

/// The lanes of a team. Widths between these two save no turns, by build/bench/sweep_lanes.
inline constexpr Count kFewLanes = 4;
PCMA_PORTABLE constexpr Count lanes_for(Count size) { return size <= 256 ? kFewLanes : kWarp; }

/// Small blocks spread a few hubs over all the multiprocessors.
inline constexpr Count kTeamBlock = 64;

/// What a kernel finds out about each of some items. One that has nothing to do is in no bin.
struct Sizes {
  const std::uint32_t* items;
  Count count;
  std::uint32_t* bins;        ///< `kSizeBins` is none.
  std::uint32_t* bin_counts;  ///< They start at 0.
};

/// The items of one launch.
struct Batch {
  Count lanes;
  const std::uint32_t* items;
  Count count;
  const Count* bin_ends;              ///< For each bin, how many of the items are in it or before.
  const std::uint64_t* scratch_ends;  ///< And where their scratch space ends.
  std::byte* scratch;
};

/// Hands out arrays, one after another. Without a start, it only adds up their bytes.
class Scratch {
 public:
  Scratch() = default;
  PCMA_PORTABLE explicit Scratch(std::byte* start) : start_(start), is_real_(true) {}

  template <class T>
  PCMA_PORTABLE T* take(std::size_t count) {
    constexpr std::size_t kAlignment = 16;
    T* const array = is_real_ ? reinterpret_cast<T*>(start_ + used_) : nullptr;
    used_ += (count * sizeof(T[1]) + kAlignment - 1) / kAlignment * kAlignment;
    return array;
  }

  PCMA_PORTABLE std::size_t used() const { return used_; }

 private:
  std::byte* start_ = nullptr;
  bool is_real_ = false;
  std::size_t used_ = 0;
};

/// What a `Space`, which takes its arrays from a `Scratch`, needs for an item of `size`.
template <class Space>
PCMA_PORTABLE std::size_t bytes_of(Count size) {
  Scratch scratch;
  Space(scratch, size);
  return scratch.used();
}

/// The arrays of a `Numbering` of up to `size` keys.
struct NumberingSpace {
  PCMA_PORTABLE NumberingSpace(Scratch& scratch, Count size)
      : slots(2 * size),
        slot_keys(scratch.take<std::uint32_t>(slots)),
        slot_numbers(scratch.take<Count>(slots)),
        keys(scratch.take<std::uint32_t>(size)) {}

  Count slots;
  std::uint32_t* slot_keys;
  Count* slot_numbers;
  std::uint32_t* keys;  ///< By number.
};

}  // namespace pcma::gpu
