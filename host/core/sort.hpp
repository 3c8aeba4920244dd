#pragma once

#include <algorithm>

#include "core/parallel.hpp"

namespace pcma {

/// Leaves each of `values` once, in ascending order.
template <class Vector>
void sort_unique(Vector& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// A stable merge sort, on several threads.
template <class Vector, class Less, class Key = std::identity>
void sort_in_parallel(const Context& context, Vector& values, Less less, Key key = {}) {
  const auto at = [&](std::size_t i) { return values.begin() + static_cast<std::ptrdiff_t>(i); };
  std::size_t run = std::max<std::size_t>(1024, ceil_div(values.size(), 64));
  for_chunks(context, values.size(), run, [&](const Chunk& chunk) {
    std::ranges::stable_sort(at(chunk.begin), at(chunk.end), less, key);
  });
  for (; run < values.size(); run *= 2) {
    for_chunks(context, values.size(), 2 * run, [&](const Chunk& chunk) {
      std::ranges::inplace_merge(at(chunk.begin), at(std::min(chunk.begin + run, chunk.end)),
                                 at(chunk.end), less, key);
    });
  }
}

}  // namespace pcma
