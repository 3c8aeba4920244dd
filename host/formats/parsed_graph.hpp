#pragma once

#include <string>
#include <vector>

#include "graph/edge_batch.hpp"
#include "io/text_reader.hpp"
#include "pcma/io.hpp"

namespace pcma {

/// What a file says of the direction of its edges. Most say nothing.
enum class Direction { unknown, directed, undirected };

/// Collects edges, less those that `min_weight` drops.
struct EdgeSink {
  using Key = EdgeBatch::Key;

  explicit EdgeSink(const ReadOptions& options)
      : min_weight(options.min_weight),
        keeps_weights(options.weighted),
        needs_both_arcs(options.directed == "reciprocal") {}

  /// `weight` is the file's text for it, or empty for the usual 1. An edge that the file lists more
  /// than once by design brings only a `share` of it each time. Returns whether it is kept.
  bool add(Key source, Key target, std::string_view weight, const Place& place, double share = 1);

  /// For a file that says which edges are directed. The others count as an arc each way.
  void add_in_mixed_graph(Key source, Key target, std::string_view weight, bool is_directed,
                          const Place& place);

  std::optional<double> min_weight;
  bool keeps_weights;
  bool needs_both_arcs;
  EdgeBatch batch;
  std::uint64_t weighted = 0;
  std::uint64_t too_light = 0;
  std::uint64_t weightless = 0;

  /// The first lines whose weights have a point, and a comma.
  static constexpr std::uint64_t kNoLine = ~std::uint64_t{0};
  std::uint64_t first_point = kNoLine;
  std::uint64_t first_comma = kNoLine;
};

/// A file's vertices and edges as they stand in it.
struct ParsedGraph {
  std::vector<EdgeSink> parts;
  Direction direction = Direction::unknown;
  std::vector<std::string> notes = {};
};

/// Reads a header's count of vertices, and refuses one past the limit or past memory.
std::uint32_t parse_vertex_count(std::string_view text, const Place& place);

/// Reads a vertex of a file that numbers them from 1 to `count`.
std::uint32_t parse_vertex(std::string_view text, std::uint32_t count, const Place& place);

/// Names the vertices of `sink`, which were added first and in the order of `names`. It does
/// not if some have no name or share one, and then says so.
void rename_vertices(EdgeSink& sink, const std::vector<std::string>& names,
                     std::vector<std::string>& notes);

// A reader for each format.
ParsedGraph read_edge_list(TextReader& text, const ReadOptions& options, const Context& context);
ParsedGraph read_adjacency(TextReader& text, const ReadOptions& options);
ParsedGraph read_sif(TextReader& text, const ReadOptions& options);
ParsedGraph read_matrix_market(TextReader& text, const ReadOptions& options);
ParsedGraph read_metis(TextReader& text, const ReadOptions& options);
ParsedGraph read_pajek(TextReader& text, const ReadOptions& options);
ParsedGraph read_gml(TextReader& text, const ReadOptions& options);
ParsedGraph read_graphml(TextReader& text, const ReadOptions& options);
ParsedGraph read_network_dat(Input& input, const ReadOptions& options);

/// Throws unless `context.memory` is enough to build a graph from `edges` edges.
void require_room_to_build(std::uint64_t edges, const ReadOptions& options, const Context& context);

}  // namespace pcma
