#include "graph/assemble.hpp"

#include <algorithm>
#include <functional>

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

Ragged<VertexId> list_neighbours(std::size_t vertex_count, const EdgeSpans& pieces,
                                 const Context& context) {
  return group_by_key<VertexId>(context, vertex_count, pieces.size(), [&](auto piece, auto emit) {
    for (const auto [source, target] : pieces[piece]) {
      if (source == target) continue;
      emit(source, target);
      emit(target, source);
    }
  });
}

Ragged<VertexId> sort_and_deduplicate(Ragged<VertexId> rows, const Context& context) {
  Buffer<std::size_t> sizes(rows.size());
  for_chunks(context, rows.size(), 256, [&](const Chunk& chunk) {
    for (std::size_t vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      const std::span<VertexId> row = rows[vertex];
      sizes[vertex] = row.size();
      // Sorted files, which are common, give sorted rows.
      if (std::ranges::adjacent_find(row, std::greater_equal{}) == row.end()) continue;
      std::ranges::sort(row);
      sizes[vertex] -= std::ranges::unique(row).size();
    }
  });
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

AssembledGraph assemble(NumberedEdges edges, const Context& context) {
  EdgeSpans pieces;
  std::uint64_t given = 0;
  for (const Buffer<Edge>& block : edges.blocks) {
    add_pieces(block, pieces);
    given += block.size();
  }
  Ragged<VertexId> rows = list_neighbours(edges.labels.size(), pieces, context);
  edges.blocks = {};
  const std::uint64_t links = rows.values().size() / 2;
  const Graph graph =
      adopt_graph(sort_and_deduplicate(std::move(rows), context), std::move(edges.labels));
  return {graph, given - links, links - graph.edge_count()};
}

Graph make_graph(std::size_t vertex_count, std::span<const Edge> edges, const Context& context) {
  check_ends(vertex_count, edges);
  const Context building = during(context, "building the graph");
  EdgeSpans pieces;
  add_pieces(edges, pieces);
  return adopt_graph(
      sort_and_deduplicate(list_neighbours(vertex_count, pieces, building), building),
      counting_labels(vertex_count, building));
}

Graph make_graph(std::span<const std::string> labels, std::span<const Edge> edges,
                 const Context& context) {
  check_ends(labels.size(), edges);
  std::vector<EdgeBatch> batches(1);
  EdgeBatch& batch = batches.front();
  for (const std::string& label : labels) batch.add_vertex(batch.key_of(label));
  for (const auto [source, target] : edges) {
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
  return assemble(std::move(numbered), building).graph;
}

}  // namespace pcma
