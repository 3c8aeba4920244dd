// A header "n m [fmt [ncon]]", then a line for each vertex. The three digits of fmt say whether
// lines start with a size, whether they go on with ncon weights, and whether edges have weights.

#include "core/text.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {

ParsedGraph read_metis(TextReader& text, const ReadOptions& options) {
  Fields fields;
  const auto next_row = [&] {
    auto line = text.next_line();
    while (line && is_comment(*line, "%")) line = text.next_line();
    if (line && !fields.split(*line, kBlanks)) text.place().fail("expected numbers");
    return line.has_value();
  };
  bool has_header = next_row();
  while (has_header && fields.empty()) has_header = next_row();
  if (!has_header || fields.size() < 2 || fields.size() > 4 ||
      !std::ranges::all_of(fields.all().subspan(1),
                           [](auto cell) { return parse_whole(cell).has_value(); })) {
    text.place().fail("expected METIS's header: the numbers of vertices and edges");
  }
  const std::uint32_t count = parse_vertex_count(fields[0], text.place());
  const std::uint64_t promised = *parse_whole(fields[1]);
  const std::uint64_t digits = parse_whole(fields[2]).value_or(0);
  const std::uint64_t vertex_weights =
      std::clamp<std::uint64_t>(parse_whole(fields[3]).value_or(1), 1, kMaxLineBytes);
  if (digits > 111 || digits % 10 > 1 || digits / 10 % 10 > 1)
    text.place().fail("{} is not one of METIS's format codes", excerpt(fields[2]));
  const std::size_t skipped = digits / 100 + digits / 10 % 10 * vertex_weights;
  const std::size_t step = 1 + digits % 10;

  EdgeSink sink(options);
  std::uint32_t vertex = 0;
  std::uint64_t ends = 0;
  while (next_row()) {
    const Place place = text.place();
    if (vertex == count && fields.empty()) continue;
    if (vertex++ == count)
      place.fail("more than the {} that the header promises", counted(count, "vertex", "vertices"));
    if (fields.size() < skipped || (fields.size() - skipped) % step != 0)
      place.fail("a weight is missing");
    sink.batch.add_vertex(vertex);
    for (std::size_t i = skipped; i < fields.size(); i += step, ++ends) {
      const std::uint32_t other = parse_vertex(fields[i], count, place);
      sink.add(vertex, other, step == 2 ? fields[i + 1] : "", place, 0.5);  // Both ends list it.
    }
  }
  // An editor may have trimmed the blank line of a last vertex that has no edges.
  if (ends / 2 != promised || ends % 2 != 0 || vertex + 1 < count) {
    text.place().fail("the header promises {} and {}, and the file has {} and {}",
                      counted(count, "vertex", "vertices"), counted(promised, "edge"),
                      with_commas(vertex), static_cast<double>(ends) / 2);
  }
  if (vertex < count) sink.batch.add_vertex(count);
  return {{std::move(sink)}};
}

}  // namespace pcma
