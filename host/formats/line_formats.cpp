// Four small formats with a record on each line: DIMACS, LGL, TGF and GDF.

#include "formats/declared_graph.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// Moves `fields` to the next line that is not blank.
bool next_record(TextReader& text, Fields& fields) {
  while (const auto line = text.next_line()) {
    fields.split(*line, kBlanks);
    if (!fields.empty()) return true;
  }
  return false;
}

/// The columns that "nodedef>name VARCHAR,label VARCHAR" declares.
std::vector<std::string> gdf_columns(std::string_view line) {
  Fields fields(kNoQuote);
  fields.split(line.substr(line.find('>') + 1), ',');
  std::vector<std::string> names;
  for (const std::string_view cell : fields.all())
    names.push_back(lower_case(cell.substr(0, cell.find(' '))));
  return names;
}

}  // namespace

// "p KIND VERTICES EDGES", then "e U V" or "a U V". The PACE challenges leave the letter out.
ParsedGraph read_dimacs(TextReader& text, const ReadOptions& options) {
  Fields fields(kNoQuote);
  while (next_record(text, fields) && fields[0].starts_with('c')) {
  }
  if (fields[0] != "p" || !parse_whole(fields[3]))
    text.place().fail("expected DIMACS's line: p, a kind, and the numbers of vertices and edges");
  const std::uint32_t count = parse_vertex_count(fields[2], text.place());
  const std::uint64_t promised = *parse_whole(fields[3]);

  EdgeSink sink(options);
  std::uint64_t edges = 0;
  bool has_arcs = false;
  while (next_record(text, fields)) {
    const Place place = text.place();
    if (fields[0].starts_with('c') || is_among(fields[0], "n v d x")) continue;
    const std::size_t first = is_among(fields[0], "e a") ? 1 : 0;
    has_arcs = has_arcs || fields[0] == "a";
    sink.add_in_mixed_graph(
        parse_vertex(fields[first], count, place), parse_vertex(fields[first + 1], count, place),
        fields.size() == first + 3 ? fields[first + 2] : "", fields[0] == "a", place);
    ++edges;
  }
  // Many files count each edge from both ends.
  if (edges < promised && 2 * edges != promised)
    text.place().fail("the file ends after {} of the {} that its header promises",
                      with_commas(edges), counted(promised, "edge"));
  for (std::uint32_t vertex = 1; vertex <= count; ++vertex) sink.batch.add_vertex(vertex);
  return {{std::move(sink)}, has_arcs ? Direction::directed : Direction::undirected};
}

// "# VERTEX", then a line for each neighbour, perhaps with a weight.
ParsedGraph read_lgl(TextReader& text, const ReadOptions& options) {
  EdgeSink sink(options);
  Fields fields(kNoQuote);
  std::optional<EdgeBatch::Key> source;
  while (next_record(text, fields)) {
    const Place place = text.place();
    const bool is_head = fields[0] == "#";
    if (fields.size() > 2 || (is_head ? fields.size() != 2 : !source) ||
        (!is_head && fields.size() == 2 && !is_meant_as_real(fields[1])))
      place.fail("expected # and a vertex, or under that a neighbour and perhaps a weight");
    const auto vertex = sink.batch.key_of(fields[is_head ? 1 : 0]);
    if (is_head) {
      sink.batch.add_vertex(*(source = vertex));
    } else {
      sink.add_in_mixed_graph(*source, vertex, fields[1], false, place);
    }
  }
  return {{std::move(sink)}, Direction::undirected};
}

// Lines of "ID LABEL", a line with "#", and lines of "SOURCE TARGET LABEL".
ParsedGraph read_tgf(TextReader& text, const ReadOptions& options) {
  DeclaredGraph graph(options);
  Fields fields(kNoQuote);
  bool has_ended_nodes = false;
  // Words above nodes that are numbered from 0 or 1 are a title.
  const std::string nodes = text.sample().substr(0, text.sample().find("\n#"));
  const std::uint64_t first_line = std::max(line_marked(nodes, "0 "), line_marked(nodes, "1 "));
  while (!has_ended_nodes && next_record(text, fields)) {
    has_ended_nodes = fields[0].starts_with('#');
    if (text.place().line < first_line && !is_number(fields[0])) continue;
    const std::string_view last = fields.all().back();
    const std::string label(fields.size() > 1 ? fields[1].begin() : last.end(), last.end());
    if (!has_ended_nodes) graph.add_vertex(fields[0], label, text.place());
  }
  if (!has_ended_nodes) text.place().fail("expected TGF's line with # between nodes and edges");
  while (next_record(text, fields)) {
    graph.add_edge(fields[0], fields[1],
                   fields.size() == 3 && parse_real(fields[2]) ? fields[2] : "", true,
                   text.place());
  }
  ParsedGraph parsed = std::move(graph).finish();
  parsed.direction = Direction::unknown;
  return parsed;
}

// Two tables with commas, under "nodedef>" and "edgedef>". Either kind of quote may hold a cell.
ParsedGraph read_gdf(TextReader& text, const ReadOptions& options) {
  DeclaredGraph graph(options);
  std::array quotings = {Fields('"'), Fields('\''), Fields(kNoQuote)};
  std::vector<std::string> columns;
  bool has_edges = false;
  while (const auto whole = text.next_line()) {
    const Place place = text.place();
    const std::string_view line = trim(*whole);
    const std::string start = lower_case(line.substr(0, line.find('>')));
    if (is_among(start, "nodedef edgedef")) {
      columns = gdf_columns(line);
      has_edges = start == "edgedef";
      continue;
    }
    if (line.empty() || (columns.empty() && line.starts_with('#'))) continue;
    if (columns.empty()) place.fail("expected GDF's line that starts with nodedef>");

    const bool is_single = line.starts_with('\'') || line.find(",'") != std::string_view::npos ||
                           line.find(", '") != std::string_view::npos;
    Fields& quoted = quotings[is_single ? 1 : 0];
    const Fields& fields = quoted.split(line, ',') ? quoted : quotings[2];
    if (&fields != &quoted) quotings[2].split(line, ',');
    const auto cell = [&](std::string_view name) {
      const auto found = std::ranges::find(columns, name);
      return found == columns.end() ? std::string_view() : fields[found - columns.begin()];
    };
    if (!has_edges) {
      graph.add_vertex(fields[0], std::string(cell("label")), place);
      continue;
    }
    graph.add_edge(fields[0], fields[1],
                   cell(options.weight_name.empty() ? "weight" : lower_case(options.weight_name)),
                   lower_case(cell("directed")) == "true", place);
  }
  if (!has_edges) text.place().fail("there is no edgedef> line; the file may be cut short");
  return std::move(graph).finish();
}

}  // namespace pcma
