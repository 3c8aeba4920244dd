#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace pcma {

/// Numbers the few vertices or rows that one piece of work touches, from 0 in the order they come,
/// so that its arrays are small enough for the cache however large the graph is.
class LocalIds {
 public:
  /// Forgets all keys, and makes room for `most` of them.
  void reset(std::size_t most) {
    shift_ = 64 - static_cast<int>(std::bit_width(2 * most | 15));
    slots_.assign(std::size_t{1} << (64 - shift_), 0);
    if (keys_.size() <= most) keys_.resize(most + 1);
    size_ = 0;
  }

  // Whether a key is new follows no pattern, so only a collision takes a branch.
  std::uint32_t add(std::uint32_t key) {
    const std::size_t last = slots_.size() - 1;
    std::size_t slot = key * 0x9E3779B97F4A7C15ULL >> shift_;
    keys_[0] = key;
    while (keys_[slots_[slot]] != key) slot = (slot + 1) & last;
    const std::uint32_t is_new = slots_[slot] == 0 ? 1 : 0;
    size_ += is_new;
    const std::uint32_t place = slots_[slot] | (size_ & -is_new);
    slots_[slot] = place;
    keys_[place] = key;
    return place - 1;
  }

  std::uint32_t size() const { return size_; }
  std::span<const std::uint32_t> keys() const { return std::span(keys_).subspan(1, size_); }

 private:
  std::vector<std::uint32_t> slots_;  // Places in `keys_`. Place 0 matches whatever is sought.
  std::vector<std::uint32_t> keys_;
  std::uint32_t size_ = 0;
  int shift_ = 0;
};

}  // namespace pcma
