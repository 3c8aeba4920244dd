#include "ego/filter.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ego/filter.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcma::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

std::size_t filter(std::span<const VertexId> vertices, std::span<const std::uint32_t> marks,
                   std::uint32_t* positions) {
  const hn::CappedTag<std::uint32_t, kFilterPadding> tag;
  const hn::RebindToSigned<decltype(tag)> signed_tag;
  const auto last_word = Set(tag, marks.size() - 1);
  auto position = Iota(tag, 0);
  std::size_t count = 0;
  for (std::size_t i = 0; i < vertices.size(); i += Lanes(tag)) {
    const auto vertex = LoadU(tag, vertices.data() + i);
    const auto word = BitCast(signed_tag, hn::ShiftRight<5>(vertex) & last_word);
    const auto bit = Set(tag, 1) << (vertex & Set(tag, 31));
    const auto is_marked = TestBit(GatherIndex(tag, marks.data(), word), bit);
    StoreU(Compress(position, is_marked), tag, positions + count);
    count += CountTrue(tag, is_marked);
    position += Set(tag, Lanes(tag));
  }
  while (count != 0 && positions[count - 1] >= vertices.size()) --count;
  return count;
}

}  // namespace
}  // namespace pcma::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcma {

HWY_EXPORT(filter);

std::size_t find_marked(std::span<const VertexId> vertices, std::span<const std::uint32_t> marks,
                        std::uint32_t* positions) {
  return HWY_DYNAMIC_DISPATCH(filter)(vertices, marks, positions);
}

}  // namespace pcma
#endif
