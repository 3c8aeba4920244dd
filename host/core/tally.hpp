#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace pcma {

/// Sums under a few of many keys, for one piece of work at a time.
template <class T>
class Tally {
 public:
  /// Forgets all sums. Keys stay below `key_count`.
  void reset(std::size_t key_count) {
    for (const Row& row : rows_) places_[row.key] = 0;
    rows_.clear();
    places_.resize(key_count);
  }

  T& operator[](std::uint32_t key) {
    if (places_[key] == 0) {
      rows_.push_back({key, {}});
      places_[key] = rows_.size();
    }
    return rows_[places_[key] - 1].sum;
  }

  /// Null, if nothing was summed under `key`.
  T* find(std::uint32_t key) { return places_[key] == 0 ? nullptr : &rows_[places_[key] - 1].sum; }

  struct Row {
    std::uint32_t key;
    T sum;
  };

  /// In the order in which the keys came.
  std::span<const Row> rows() const { return rows_; }

 private:
  std::vector<std::uint32_t> places_;  // From 1.
  std::vector<Row> rows_;
};

}  // namespace pcma
