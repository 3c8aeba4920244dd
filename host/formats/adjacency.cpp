// A vertex and its neighbours on each line. Cytoscape's SIF has a kind of link between the two.

#include "formats/dialect.hpp"
#include "formats/parsed_graph.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

ParsedGraph read_lists(TextReader& text, const ReadOptions& options, std::size_t first_neighbour) {
  const char separator = choose_list_separator(text.sample(), options);
  EdgeSink sink(options);
  Fields fields;
  while (const auto line = text.next_line()) {
    if (is_comment(*line, options.comments)) continue;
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

}  // namespace

ParsedGraph read_adjacency(TextReader& text, const ReadOptions& options) {
  return read_lists(text, options, 1);
}
ParsedGraph read_sif(TextReader& text, const ReadOptions& options) {
  return read_lists(text, options, 2);
}

}  // namespace pcma
