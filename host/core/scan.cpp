#include "core/scan.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcma::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<std::uint32_t, kScanPadding>;
using Vec = hn::Vec<Tag>;
constexpr Tag kTag;
constexpr std::size_t kLanes = hn::MaxLanes(kTag);
constexpr std::uint32_t kSpread = 0x9E3779B1;

/// The entries of `list` from `at` that fill a vector, and zeros past its end.
HWY_INLINE Vec load_from(IdList list, std::size_t at, hn::Mask<Tag> in_list) {
#if HWY_MEM_OPS_MIGHT_FAULT
  if (at + kLanes <= list.size()) return LoadU(kTag, list.data() + at);
  std::uint32_t rest[kLanes] = {};
  std::ranges::copy(list.subspan(at), rest);
  return IfThenElseZero(in_list, LoadU(kTag, rest));
#else
  return MaskedLoad(in_list, kTag, list.data() + at);
#endif
}

/// The lanes that `mask` has, at the front.
HWY_INLINE Vec lanes_of(hn::Mask<Tag> mask) {
#if HWY_TARGET == HWY_AVX2  // Highway 1.0 builds its table on the stack at every call.
  static constexpr auto kLanesOf = [] {
    std::array<std::array<std::uint8_t, kLanes>, 256> table = {};
    for (unsigned bits = 0; bits < table.size(); ++bits) {
      for (unsigned rest = bits, i = 0; rest != 0; rest &= rest - 1)
        table[bits][i++] = std::countr_zero(rest);
    }
    return table;
  }();
  std::uint8_t bits[8];
  StoreMaskBits(kTag, mask, bits);
  return PromoteTo(kTag, LoadU(hn::Rebind<std::uint8_t, Tag>(), kLanesOf[bits[0]].data()));
#else
  return Compress(Iota(kTag, 0), mask);
#endif
}

/// `marked(ids)` has bit 0 set in the lanes that may hit.
template <class Marked>
HWY_INLINE std::size_t scan_lists(std::span<const IdList> lists, std::uint32_t number, Hits hits,
                                  Marked marked) {
  std::size_t count = 0;
  for (const IdList list : lists) {
    const Vec size = Set(kTag, list.size());
    const Vec owner = Set(kTag, number++);
    Vec start = Zero(kTag);
    for (std::size_t at = 0; at < list.size(); at += kLanes, start += Set(kTag, kLanes)) {
      const auto in_list = start + Iota(kTag, 0) < size;
      const auto is_hit = And(in_list, TestBit(marked(load_from(list, at, in_list)), Set(kTag, 1)));
      StoreU(start + lanes_of(is_hit), kTag, hits.positions + count);
      StoreU(owner, kTag, hits.lists + count);
      count += CountTrue(kTag, is_hit);
    }
  }
  return count;
}

// One table takes an id's low bits, and the other the top bits of a multiple of it.
bool fill_filter(IdList ids, RegisterFilter& filter) {
  constexpr std::uint32_t kBits = 32 * kLanes;
  if (3 * ids.size() > kBits) return false;
  filter.words = {};
  for (const std::uint32_t id : ids) {
    const std::uint32_t top = id * kSpread >> 23;
    filter.words[id % kBits / 32] |= 1U << id % 32;
    filter.words[kLanes + top % kBits / 32] |= 1U << top % 32;
  }
  return true;
}

std::size_t scan_registers(std::span<const IdList> lists, std::uint32_t first,
                           const RegisterFilter& filter, Hits hits) {
  const Vec low = LoadU(kTag, filter.words.data());
  const Vec top = LoadU(kTag, filter.words.data() + kLanes);
  const auto look_up = [](Vec table, Vec hash) HWY_ATTR {
    const auto word = IndicesFromVec(kTag, hn::ShiftRight<5>(hash) & Set(kTag, kLanes - 1));
    return TableLookupLanes(table, word) >> (hash & Set(kTag, 31));
  };
  return scan_lists(lists, first, hits, [&](Vec ids) HWY_ATTR {
    return look_up(low, ids) & look_up(top, hn::ShiftRight<23>(ids * Set(kTag, kSpread)));
  });
}

std::size_t scan_marks(std::span<const IdList> lists, std::uint32_t first, IdList marks,
                       Hits hits) {
  const Vec last_word = Set(kTag, marks.size() - 1);
  return scan_lists(lists, first, hits, [&](Vec ids) HWY_ATTR {
    const auto word = BitCast(hn::RebindToSigned<Tag>(), hn::ShiftRight<5>(ids) & last_word);
    return GatherIndex(kTag, marks.data(), word) >> (ids & Set(kTag, 31));
  });
}

std::size_t join(std::span<const IdList> lists, std::uint32_t limit, std::uint32_t* joined) {
  std::size_t count = 0;
  for (const IdList list : lists) {
    std::size_t taken = kLanes;
    for (std::size_t at = 0; taken == kLanes; at += kLanes, count += taken) {
      const auto in_list = Iota(kTag, 0) < Set(kTag, list.size() - at);
      const Vec ids = load_from(list, at, in_list);
      StoreU(ids, kTag, joined + count);
      taken = CountTrue(kTag, And(in_list, ids < Set(kTag, limit)));
    }
  }
  return count;
}

}  // namespace
}  // namespace pcma::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcma {

HWY_EXPORT(fill_filter);
HWY_EXPORT(scan_registers);
HWY_EXPORT(scan_marks);
HWY_EXPORT(join);

bool RegisterFilter::assign(IdList ids) { return HWY_DYNAMIC_DISPATCH(fill_filter)(ids, *this); }

std::size_t scan(std::span<const IdList> lists, std::uint32_t first, const RegisterFilter& filter,
                 Hits hits) {
  return HWY_DYNAMIC_DISPATCH(scan_registers)(lists, first, filter, hits);
}

std::size_t scan(std::span<const IdList> lists, std::uint32_t first, IdList marks, Hits hits) {
  return HWY_DYNAMIC_DISPATCH(scan_marks)(lists, first, marks, hits);
}

std::size_t join_below(std::span<const IdList> lists, std::uint32_t limit, std::uint32_t* joined) {
  return HWY_DYNAMIC_DISPATCH(join)(lists, limit, joined);
}

}  // namespace pcma
#endif
