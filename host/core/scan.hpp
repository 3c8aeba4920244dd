#pragma once

#include <array>
#include <cstdint>
#include <span>

// Vector loops over many short lists of ids.

namespace pcma {

using IdList = std::span<const std::uint32_t>;

/// The scans write up to this many elements past those that they count.
inline constexpr std::size_t kScanPadding = 16;

/// A small set, as two tables of bits that each fit a register: a Bloom filter whose look-up is a
/// permutation and not a gather.
struct RegisterFilter {
  /// False if `ids` are too many for this machine's registers.
  bool assign(IdList ids);

  alignas(64) std::array<std::uint32_t, 2 * kScanPadding> words;
};

/// Where a scan writes the entries that may be in the set.
struct Hits {
  std::uint32_t* lists;
  std::uint32_t* positions;
};

/// Both return how many they wrote. The lists are numbered from `first`. `marks` has a bit for each
/// value of an id's low bits.
std::size_t scan(std::span<const IdList> lists, std::uint32_t first, const RegisterFilter& filter,
                 Hits hits);
std::size_t scan(std::span<const IdList> lists, std::uint32_t first, IdList marks, Hits hits);

/// Copies the entries below `limit` of the ascending `lists` to `joined`, and returns how many.
std::size_t join_below(std::span<const IdList> lists, std::uint32_t limit, std::uint32_t* joined);

}  // namespace pcma
