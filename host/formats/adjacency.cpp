// A vertex and its neighbours on each line. Cytoscape's SIF has a kind of link between the two.

#include <unordered_set>

#include "core/text.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"
#include "tables/separator.hpp"

namespace pcma {
namespace {

using Key = EdgeBatch::Key;

ParsedGraph read_lists(TextReader& text, const ReadOptions& options, std::size_t first_neighbour) {
  const char separator = choose_list_separator(text.sample(), options);
  EdgeSink sink(options);
  Fields fields;
  const std::uint64_t banner = networkx_banner(text.sample());
  while (const auto line = text.next_line()) {
    if (text.place().line < banner) continue;
    // Under NetworkX's banner, "#tag" is a label and "# note" a comment.
    const bool is_label = banner != 0 && line->size() > 1 &&
                          std::isalnum(static_cast<unsigned char>((*line)[1])) != 0;
    if (is_comment(*line, options.comments) && !is_label) continue;
    if (text.place().line == 1 && line->starts_with("sep=")) continue;
    if (!fields.split(*line, separator))
      text.place().fail("a quoted cell is not closed where it should end");
    if (fields.empty()) continue;
    if (fields[0].empty()) text.place().fail("expected a vertex in the first cell");
    if (first_neighbour == 2 && fields.size() == 2)
      text.place().fail("expected a vertex after the kind of link");
    const auto source = sink.batch.key_of(fields[0]);
    sink.batch.add_vertex(source);
    for (std::size_t i = first_neighbour; i < fields.size(); ++i) {
      if (!fields[i].empty()) sink.add(source, sink.batch.key_of(fields[i]), {}, text.place());
    }
  }
  return {{std::move(sink)}};
}

/// NetworkX gives each vertex a line, and quotes nothing. So a neighbour without one is a piece of
/// a label.
void check_closed(EdgeBatch& batch, std::string_view file) {
  const std::unordered_set<Key> sources(batch.vertices().begin(), batch.vertices().end());
  for (const Buffer<Edge>& block : batch.blocks()) {
    for (const auto [source, target] : block) {
      if (sources.contains(target)) continue;
      const bool is_text = target >= EdgeBatch::kTextKey;
      Place{file}.fail(
          "{} has no line of its own, so labels may hold spaces; save the graph as GraphML, or "
          "pass "
          "`input_format` adjacency",
          excerpt(is_text ? label_at(batch.texts(), target - EdgeBatch::kTextKey)
                          : std::to_string(target)));
    }
  }
}

/// In NetworkX's other layout, "VERTEX COUNT" stands above so many lines of "NEIGHBOUR {…}".
bool is_multiline(std::string_view sample) {
  return sample.find(" {}") != std::string_view::npos ||
         sample.find(" {'") != std::string_view::npos;
}

ParsedGraph read_multiline(TextReader& text, const ReadOptions& options) {
  EdgeSink sink(options);
  Key source = 0;
  std::uint64_t awaited = 0;
  const std::uint64_t banner = networkx_banner(text.sample());
  while (const auto whole = text.next_line()) {
    const Place place = text.place();
    const std::string_view line = trim(*whole);
    if (line.empty() || place.line < banner || line == "#" || line.starts_with("# ")) continue;
    if (awaited != 0) {
      const std::size_t end = line.ends_with(" {}") ? line.size() - 3 : line.find(" {'");
      if (end == std::string_view::npos || end == 0)
        place.fail("expected a neighbour and its attributes");
      sink.add(source, sink.batch.key_of(line.substr(0, end)),
               weight_in_attributes(line.substr(end), options.weight_name), place);
      --awaited;
      continue;
    }
    const std::size_t end = line.rfind(' ');
    const auto count = parse_whole(line.substr(end + 1));
    if (end == std::string_view::npos || end == 0 || !count)
      place.fail("expected a vertex and the number of its neighbours");
    sink.batch.add_vertex(source = sink.batch.key_of(line.substr(0, end)));
    awaited = *count;
  }
  if (awaited != 0) text.place().fail("a list of neighbours is cut short");
  return {{std::move(sink)}};
}

}  // namespace

ParsedGraph read_adjacency(TextReader& text, const ReadOptions& options) {
  if (networkx_banner(text.sample()) == 0) return read_lists(text, options, 1);
  if (is_multiline(text.sample())) return read_multiline(text, options);
  if (options.format != "auto") return read_lists(text, options, 1);
  ParsedGraph parsed = read_lists(text, options, 1);
  check_closed(parsed.parts.front().batch, text.name());
  return parsed;
}

ParsedGraph read_sif(TextReader& text, const ReadOptions& options) {
  return read_lists(text, options, 2);
}

}  // namespace pcma
