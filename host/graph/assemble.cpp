#include "graph/assemble.hpp"

#include <algorithm>
#include <atomic>

#include "core/fail.hpp"
#include "core/group.hpp"
#include "core/text.hpp"
#include "graph/storage.hpp"

namespace pcma {
namespace {

using EdgeSpans = std::vector<std::span<const Edge>>;

/// Cuts `edges` into pieces small enough to share out evenly.
void add_pieces(std::span<const Edge> edges, EdgeSpans& pieces) {
  constexpr std::size_t kPiece = 4096;
  for (std::size_t begin = 0; begin < edges.size(); begin += kPiece) {
    pieces.push_back(edges.subspan(begin, std::min(kPiece, edges.size() - begin)));
  }
}

/// For each vertex, the other end of each of its arcs, doubled, plus 1 if the arc comes in.
Ragged<VertexId> list_arcs(std::size_t vertex_count, const EdgeSpans& pieces,
                           const Context& context) {
  return group_by_key<VertexId>(context, vertex_count, pieces.size(), [&](auto piece, auto emit) {
    for (const auto [source, target] : pieces[piece]) {
      if (source == target) continue;
      emit(source, 2 * target);
      emit(target, 2 * source + 1);
    }
  });
}

Ragged<VertexId> arcs_to_edges(Ragged<VertexId> rows, Arcs needed, AssembledGraph& counts,
                               const Context& context) {
  Buffer<std::size_t> sizes(rows.size());
  std::atomic<std::uint64_t> all_pairs = 0;
  std::atomic<std::uint64_t> all_two_way = 0;
  for_chunks(context, rows.size(), 256, [&](const Chunk& chunk) {
    std::uint64_t pairs = 0;
    std::uint64_t two_way = 0;
    for (std::size_t vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      const std::span<VertexId> row = rows[vertex];
      if (!std::ranges::is_sorted(row)) std::ranges::sort(row);  // Sorted files give sorted rows.
      std::size_t size = 0;
      for (std::size_t first = 0, last = 0; first < row.size(); first = ++last, ++pairs) {
        while (last + 1 < row.size() && row[last + 1] / 2 == row[first] / 2) ++last;
        const bool is_two_way = row[first] != row[last];
        two_way += is_two_way ? 1 : 0;
        if (is_two_way || needed == Arcs::either_way) row[size++] = row[first] / 2;
      }
      sizes[vertex] = size;
    }
    all_pairs += pairs;
    all_two_way += two_way;
  });
  counts.two_way = all_two_way / 2;
  counts.one_way = all_pairs / 2 - counts.two_way;
  counts.repeats = rows.values().size() / 2 - counts.one_way - 2 * counts.two_way;
  if (std::reduce(sizes.begin(), sizes.end()) == rows.values().size()) return rows;
  return copy_rows<VertexId>(context, rows.size(), [&](auto v) { return rows[v].first(sizes[v]); });
}

void check_ends(std::size_t vertex_count, std::span<const Edge> edges) {
  if (vertex_count > kMaxVertices) {
    fail(Fault::usage, "a graph has at most {} vertices, not {}", with_commas(kMaxVertices),
         with_commas(vertex_count));
  }
  for (const auto [source, target] : edges) {
    if (std::max(source, target) < vertex_count) continue;
    fail(Fault::usage, "the edge ({}, {}) is outside a graph of {}", source, target,
         counted(vertex_count, "vertex", "vertices"));
  }
}

}  // namespace

AssembledGraph assemble(NumberedEdges edges, Arcs needed, const Context& context) {
  EdgeSpans pieces;
  std::uint64_t given = 0;
  for (const Buffer<Edge>& block : edges.blocks) {
    add_pieces(block, pieces);
    given += block.size();
  }
  Ragged<VertexId> rows = list_arcs(edges.labels.size(), pieces, context);
  edges.blocks = {};
  AssembledGraph built{{}, given - rows.values().size() / 2};
  built.graph =
      adopt_graph(arcs_to_edges(std::move(rows), needed, built, context), std::move(edges.labels));
  return built;
}

Graph make_graph(std::size_t vertex_count, std::span<const Edge> edges, const Context& context) {
  check_ends(vertex_count, edges);
  const Context building = during(context, "building the graph");
  EdgeSpans pieces;
  add_pieces(edges, pieces);
  AssembledGraph counts;
  return adopt_graph(
      arcs_to_edges(list_arcs(vertex_count, pieces, building), Arcs::either_way, counts, building),
      counting_labels(vertex_count, building));
}

Graph make_graph(std::span<const std::string> labels, std::span<const Edge> edges,
                 const Context& context) {
  check_ends(labels.size(), edges);
  return graph_of_arcs({edges, labels}, context);
}

Graph graph_of_arcs(const ArcList& list, const Context& context) {
  const auto labels = list.labels;
  std::vector<EdgeBatch> batches(1);
  EdgeBatch& batch = batches.front();
  if (labels.empty()) {
    check_ends(list.vertex_count, {});
    for (VertexId vertex = 0; vertex < list.vertex_count; ++vertex) batch.add_vertex(vertex);
    for (const auto [source, target] : list.arcs) {
      if ((source | target) >= EdgeBatch::kTextKey)
        fail(Fault::usage, "the arc ({}, {}) has an end of 2³¹ or more", source, target);
      batch.add_edge(source, target);
    }
  } else {
    check_ends(labels.size(), list.arcs);
    for (const std::string& label : labels) batch.add_vertex(batch.key_of(label));
    for (const auto [source, target] : list.arcs)
      batch.add_edge(batch.vertices()[source], batch.vertices()[target]);
  }
  const Context building = during(context, "building the graph");
  NumberedEdges numbered = number_vertices(std::move(batches), building);
  if (numbered.labels.size() < labels.size()) {
    LabelTable seen;
    const auto repeat = std::ranges::find_if(labels, [&](const std::string& label) {
      const std::size_t before = seen.size();
      return seen.add(label) < before;
    });
    fail(Fault::usage, "two vertices have the label {}", excerpt(*repeat));
  }
  return assemble(std::move(numbered), list.reciprocal ? Arcs::both_ways : Arcs::either_way,
                  building)
      .graph;
}

}  // namespace pcma
