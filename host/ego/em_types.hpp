#pragma once

#include <hwy/aligned_allocator.h>

#include <cstdint>
#include <new>
#include <span>

#include "core/prefetch_queue.hpp"

namespace pcma {

struct EmSettings {
  std::uint32_t colours = 0;
  std::uint32_t start_key = 0;
  std::uint32_t max_iterations = 0;
  float tolerance = 0;
  PrefetchQueue* ahead = nullptr;  ///< Served between iterations.
};

/// k[i][z]: the expected edge ends of colour z at each neighbour i, and then at the ego.
struct EndsTable {
  const float* values;
  std::size_t stride;
  std::size_t colours;

  std::span<const float> operator[](std::size_t i) const { return {values + i * stride, colours}; }
};

/// Scratch memory that is aligned for any vector, and only grows.
template <class T>
class AlignedScratch {
 public:
  /// The contents are lost.
  T* at_least(std::size_t count) {
    if (capacity_ < count) {
      capacity_ = 0;
      memory_ = hwy::AllocateAligned<T>(2 * count);
      if (!memory_) throw std::bad_alloc();
      capacity_ = 2 * count;
    }
    return memory_.get();
  }

 private:
  hwy::AlignedFreeUniquePtr<T[]> memory_;
  std::size_t capacity_ = 0;
};

}  // namespace pcma
