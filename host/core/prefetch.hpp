#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace pcma {

inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // GCC takes a function that only prefetches to have no effect, and drops the calls to it.
  asm volatile("");
}

/// Four lines: all of a short list, and enough of a long one for the hardware to take over.
template <class T>
void prefetch(std::span<const T> values) {
  const std::size_t reach = std::min(values.size(), 192 / sizeof(T));
  for (std::size_t third = 0; third <= 3; ++third) prefetch(values.data() + reach * third / 3);
}

}  // namespace pcma
