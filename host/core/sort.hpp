#pragma once

#include <algorithm>

namespace pcma {

/// Leaves each of `values` once, in ascending order.
template <class Vector>
void sort_unique(Vector& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace pcma
