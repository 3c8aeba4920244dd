#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace pcma {

/// How many of the ascending `values` are below `bound`.
///
/// Unlike `std::lower_bound` it chooses by arithmetic, since no branch predictor can learn a
/// search.
template <class T, class Bound>
std::size_t count_below(std::span<const T> values, Bound bound) {
  if (values.empty()) return 0;
  const T* first = values.data();
  for (std::size_t size = values.size(); size > 1; size -= size / 2) {
    first += size / 2 & -std::size_t{first[size / 2 - 1] < bound};
  }
  return first - values.data() + std::size_t{*first < bound};
}

template <class T>
bool contains(std::span<const T> values, T value) {
  const std::size_t place = count_below(values, value);
  return place != values.size() && values[place] == value;
}

/// Calls `visit` with each value that is in both of the ascending lists. The longer is searched and
/// not read, since it may be a hub's.
template <class T>
void for_each_shared(std::span<const T> a, std::span<const T> b, auto visit) {
  if (a.size() > b.size()) std::swap(a, b);
  for (const T value : a) {
    if (contains(b, value)) visit(value);
  }
}

}  // namespace pcma
