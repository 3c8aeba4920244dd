#pragma once

#include <string>
#include <vector>

#include "formats/decimal_marks.hpp"
#include "formats/size_tally.hpp"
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
        counts_repeats(options.count_repeats),
        needs_both_arcs(options.directed == "reciprocal"),
        decimal(options.decimal == "auto" ? std::nullopt : std::optional(options.decimal[0])) {}

  /// `weight` is the file's text for it, or empty for the usual 1. An edge that the file lists more
  /// than once by design brings only a `share` of it each time. Returns whether it is kept.
  bool add(Key source, Key target, std::string_view weight, const Place& place, double share = 1);

  /// The same for a weight that is known to be sound.
  bool add_weighed(Key source, Key target, double weight, double share);

  /// For a file that says which edges are directed. The others count as an arc each way.
  void add_in_mixed_graph(Key source, Key target, std::string_view weight, bool is_directed,
                          const Place& place);

  std::optional<double> min_weight;
  bool keeps_weights;
  bool counts_repeats;
  bool needs_both_arcs;
  std::optional<char> decimal;
  DecimalMarks marks;  ///< Those seen, where `decimal` leaves them open.
  EdgeBatch batch;
  std::uint64_t weighted = 0;
  std::uint64_t too_light = 0;
  std::uint64_t weightless = 0;
};

/// A file's vertices and edges as they stand in it.
struct ParsedGraph {
  std::vector<EdgeSink> parts;
  Direction direction = Direction::unknown;
  std::vector<std::string> notes = {};
  SizeTally dropped = {};  ///< The edges that there was no room to keep.
  bool is_table = false;
};

/// In a two-mode graph, "3" on the left and "3" on the right are the vertices "L3" and "R3".
enum class Side : char { left = 'L', right = 'R' };
std::string on_side(Side side, std::string_view label);

/// Takes the letters off the labels of `parts` if no label is then on both sides, and says if so.
bool drop_needless_sides(std::span<EdgeSink> parts);
std::string two_mode_note(std::string_view left, std::string_view right);

/// NetworkX writes {'weight': 2.5, 'colour': 'red'}. This is the value under `name`, or under
/// "weight" if that is empty, or else "".
std::string_view weight_in_attributes(std::string_view text, std::string_view name);

/// Throws unless `weight` is one. `text` is how the file has it.
void check_weight(double weight, std::string_view text, const Place& place);

/// Reads a header's count of vertices, and refuses one past the limit or past memory.
std::uint32_t parse_vertex_count(std::string_view text, const Place& place);

/// Reads a vertex of a file that numbers them from 1 to `count`.
std::uint32_t parse_vertex(std::string_view text, std::uint32_t count, const Place& place);

/// Names the vertices of `sink`, which were added first and in the order of `names`. It does
/// not if some have no name or share one, and then says so.
void rename_vertices(EdgeSink& sink, const std::vector<std::string>& names,
                     std::vector<std::string>& notes);

}  // namespace pcma
