#include "formats/count_line.hpp"

#include "io/fields.hpp"

namespace pcma {
namespace {

// Among fewer rows, small numbers match by chance.
constexpr std::uint64_t kRowsForDoubt = 4;

struct IdRange {
  std::uint64_t least = ~std::uint64_t{0};
  std::uint64_t most = 0;

  bool has_only_words() const { return least >= EdgeBatch::kTextKey; }
  bool fits(std::uint64_t vertices) const { return most <= vertices && most - least < vertices; }
  bool fills(std::uint64_t vertices) const { return fits(vertices) && vertices <= most + 1; }
};

IdRange id_range(std::span<EdgeSink> parts) {
  IdRange range;
  const auto take = [&](std::uint64_t key) {
    range = {std::min(range.least, key), std::max(range.most, key)};
  };
  for (EdgeSink& part : parts) {
    std::ranges::for_each(part.batch.vertices(), take);
    for (const Buffer<Edge>& block : part.batch.blocks()) {
      for (const auto [source, target] : block) {
        take(source);
        take(target);
      }
    }
  }
  return range;
}

}  // namespace

bool is_count_line(const SampleRow& first, std::span<EdgeSink> parts, std::string_view file) {
  std::uint64_t rows = 0;
  for (const EdgeSink& part : parts)
    rows += part.batch.edge_count() + part.too_light + part.weightless;
  const std::uint64_t one = *parse_whole(first.cells.front());
  const std::uint64_t other = *parse_whole(first.cells.back());

  const auto does_count = [&](std::uint64_t vertices, std::uint64_t edges) {
    // Either the count or the list may take each edge both ways.
    if (edges != rows && edges != 2 * rows && 2 * edges != rows) return false;
    const IdRange ids = id_range(parts);
    if (ids.has_only_words() && edges == rows) return true;
    if (edges == rows ? !ids.fits(vertices) : !ids.fills(vertices)) return false;
    // Such a row would be a loop, or an edge to a vertex that nothing else names.
    if (vertices == edges || first.width() == 3 || edges > ids.most + 1) return true;
    if (edges == rows && vertices == one && rows >= kRowsForDoubt) {
      Place{file, first.line}.fail(
          "two readings are likely; pass `header` yes if this line counts {} vertices and {} "
          "edges, or `header` no if it is an edge",
          vertices, edges);
    }
    return false;
  };
  return does_count(one, other) || does_count(other, one);
}

}  // namespace pcma
