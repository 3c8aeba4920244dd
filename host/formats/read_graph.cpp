#include "formats/read_graph.hpp"

#include <cmath>

#include "core/advice.hpp"
#include "core/memory.hpp"
#include "core/text.hpp"
#include "formats/binary.hpp"
#include "formats/foreign.hpp"
#include "formats/members.hpp"
#include "formats/readers.hpp"
#include "formats/recognise.hpp"
#include "graph/assemble.hpp"
#include "graph/storage.hpp"
#include "io/encoding.hpp"

namespace pcma {
namespace {

struct TextFormat {
  std::string_view name;
  ParsedGraph (*read)(TextReader&, const ReadOptions&);
};

constexpr TextFormat kTextFormats[] = {{"adjacency", read_adjacency},
                                       {"sif", read_sif},
                                       {"matrix", read_matrix},
                                       {"mtx", read_matrix_market},
                                       {"metis", read_metis},
                                       {"pajek", read_pajek},
                                       {"gml", read_gml},
                                       {"graphml", read_graphml},
                                       {"gexf", read_gexf},
                                       {"json", read_json_graph},
                                       {"dot", read_dot},
                                       {"dimacs", read_dimacs},
                                       {"gdf", read_gdf},
                                       {"tgf", read_tgf},
                                       {"lgl", read_lgl},
                                       {"dl", read_dl}};

void check_options(const ReadOptions& options) {
  std::vector<std::string_view> formats = {"auto", "edges", "csv", "bipartite"};
  for (const TextFormat& format : kTextFormats) formats.push_back(format.name);
  formats.insert(formats.end(), {"numpy", "dat", "binary"});
  check_choice("input_format", options.format, formats);
  check_choice("directed", options.directed, {"union", "reciprocal"});
  check_choice("header", options.header, {"auto", "yes", "no"});
  check_choice("decimal", options.decimal, {"auto", ".", ","});
  if (options.count_repeats && !options.weight_name.empty())
    fail(Fault::usage, "`count_repeats` makes the weights, so it takes no `weight_name`");
  if (options.min_weight && !std::isfinite(*options.min_weight))
    fail(Fault::usage, "`min_weight` must be a finite number");
}

ParsedGraph parse_text(Input& input, const ReadOptions& options, const Context& context) {
  TextReader text(input, options.encoding, context);
  std::vector<std::string> notes;
  const std::string_view format =
      options.format == "auto" ? recognise_text(text, options, notes) : options.format;
  const TextFormat* const known = std::ranges::find(kTextFormats, format, &TextFormat::name);
  ParsedGraph parsed = known != std::end(kTextFormats) ? known->read(text, options)
                                                       : read_edge_list(text, options, context);
  text.add_notes(notes);
  parsed.notes.insert(parsed.notes.begin(), notes.begin(), notes.end());
  return parsed;
}

std::string unused_weights() {
  return advice(
      "ignored the edges' weights; `weighted` uses them, and `min_weight` filters by them");
}

std::string light_edges(std::uint64_t count) {
  return advice("dropped {} under `min_weight`", counted(count, "edge"));
}

[[noreturn]] void refuse_missing_weights(std::string_view file, std::string_view option) {
  fail(Fault::usage, "{}: {} needs weights, and the file has none", file, mention(option));
}

LoadedGraph build(ParsedGraph parsed, std::string_view file, const ReadOptions& options,
                  const Context& context) {
  DecimalMarks marks;
  std::vector<EdgeBatch> batches;
  std::uint64_t weighted = 0;
  std::uint64_t too_light = 0;
  std::uint64_t weightless = 0;
  std::uint64_t edges = 0;
  for (EdgeSink& part : parsed.parts) {
    edges += part.batch.edge_count();
    batches.push_back(std::move(part.batch));
    marks.absorb(part.marks);
    weighted += part.weighted;
    too_light += part.too_light;
    weightless += part.weightless;
  }
  marks.check(file, parsed.is_table, parsed.notes);
  if (options.weighted && !options.count_repeats && weighted == 0 && edges != 0)
    refuse_missing_weights(file, "weighted");
  if (!parsed.dropped.is_empty() || !has_room_to_build(edges, options, context)) {
    for (EdgeBatch& batch : batches) parsed.dropped.absorb(batch);
    parsed.dropped.refuse(options, context);
  }
  const bool has_arcs = parsed.direction != Direction::undirected;
  const bool is_reciprocal = options.directed == "reciprocal";
  const AssembledGraph built =
      assemble(number_vertices(std::move(batches), context),
               is_reciprocal ? Arcs::both_ways : Arcs::either_way, context);

  std::vector<std::string>& notes = parsed.notes;
  const std::uint64_t repeats = built.repeats + (has_arcs || is_reciprocal ? 0 : built.two_way);
  if (built.self_loops != 0) notes.push_back("dropped " + counted(built.self_loops, "self-loop"));
  if (repeats != 0)
    notes.push_back((options.weighted ? "added up " : "dropped ") +
                    counted(repeats, "repeated edge"));
  if (built.one_way != 0 && is_reciprocal) {
    notes.push_back("dropped " + counted(built.one_way, "one-way arc"));
  } else if (built.one_way != 0 && has_arcs &&
             (built.two_way != 0 || parsed.direction == Direction::directed)) {
    notes.push_back(advice("kept {} beside {}; `directed` reciprocal drops them",
                           counted(built.one_way, "one-way arc"),
                           counted(built.two_way, "two-way pair")));
  }
  if (too_light != 0) notes.push_back(light_edges(too_light));
  if (weightless != 0)
    notes.push_back(fmt::format("dropped {} of weight 0", counted(weightless, "edge")));
  if (weighted != 0 && !options.min_weight && !options.weighted) notes.push_back(unused_weights());
  return {built.graph, spell(std::move(notes), context)};
}

/// What `options` want of a graph that is built already.
LoadedGraph filter(const Graph& graph, std::string_view file, const ReadOptions& options,
                   const Context& context) {
  if (!options.weighted && !options.min_weight) {
    if (!graph.is_weighted()) return {graph, {}};
    return {without_weights(graph), spell({unused_weights()}, context)};
  }
  if (!graph.is_weighted() && graph.edge_count() != 0)
    refuse_missing_weights(file, options.weighted ? "weighted" : "min_weight");
  if (!options.min_weight) return {graph, {}};
  const Graph kept = edges_from_weight(graph, *options.min_weight, context);
  std::vector<std::string> notes;
  if (kept.edge_count() != graph.edge_count())
    notes.push_back(light_edges(graph.edge_count() - kept.edge_count()));
  return {options.weighted ? kept : without_weights(kept), spell(std::move(notes), context)};
}

LoadedGraph load(Input& input, const ReadOptions& options, const Context& context) {
  const bool is_auto = options.format == "auto";
  const std::string head(input.bytes().peek(1024));
  if (options.format == "binary" || (is_auto && head.starts_with(kBinaryMagic.substr(0, 5)))) {
    if (options.count_repeats)
      fail(Fault::usage, "{}: a binary graph has no repeats for `count_repeats`", input.name());
    return filter(read_binary(input, context), input.name(), options, context);
  }
  if (is_auto) refuse_foreign_bytes(head, input.name());
  const bool is_text = options.encoding != "auto" ||
                       head.substr(0, 16).find('\0') == std::string_view::npos ||
                       (!wide_encoding(head).empty() && format_by_name(input.name()) != "dat");
  const bool is_numpy =
      options.format == "numpy" || (is_auto && head.starts_with(kNumpyMagic)) || input.is_archive();
  const std::string file = input.name();
  ParsedGraph parsed = is_numpy ? read_numpy(input, options)
                       : options.format == "dat" || (is_auto && !is_text)
                           ? read_network_dat(input, options)
                           : parse_text(input, options, context);
  input.check_rest();
  return build(std::move(parsed), file, options, during(context, "building the graph"));
}

/// `min_weight` then applies to the counts, and not to each row.
LoadedGraph load_counts(Input& input, const ReadOptions& options, const Context& context) {
  ReadOptions counting = options;
  counting.weighted = true;
  counting.min_weight.reset();
  LoadedGraph counted = load(input, counting, context);
  counting.min_weight = options.min_weight;
  LoadedGraph kept = filter(counted.graph, input.name(), counting, context);
  kept.notes.insert(kept.notes.begin(), counted.notes.begin(), counted.notes.end());
  return kept;
}

}  // namespace

LoadedGraph read_graph(Input& input, const ReadOptions& options, const Context& context) {
  check_options(options);
  std::vector<std::string> notes;
  open_sole_member(input, Sought::graph, notes);
  LoadedGraph loaded = (options.count_repeats ? load_counts : load)(input, options, context);
  loaded.notes.insert(loaded.notes.begin(), notes.begin(), notes.end());
  return_free_memory(context);
  return loaded;
}

LoadedGraph read_graph(const std::filesystem::path& path, const ReadOptions& options,
                       const Context& context) {
  check_options(options);  // Before a missing file is noticed.
  Input input(path);
  return read_graph(input, options, context);
}

}  // namespace pcma
