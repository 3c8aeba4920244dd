#include "graph/assemble.hpp"

#include <algorithm>
#include <atomic>

#include "core/fail.hpp"
#include "core/group.hpp"
#include "core/text.hpp"
#include "graph/storage.hpp"

namespace pcma {
namespace {

/// Some edges, few enough to share out evenly.
struct EdgePiece {
  std::span<const Edge> edges;
  const double* weights;
};

void add_pieces(std::span<const Edge> edges, const double* weights,
                std::vector<EdgePiece>& pieces) {
  constexpr std::size_t kPiece = 4096;
  for (std::size_t begin = 0; begin < edges.size(); begin += kPiece) {
    pieces.push_back({edges.subspan(begin, std::min(kPiece, edges.size() - begin)),
                      weights == nullptr ? nullptr : weights + begin});
  }
}

// An arc as one of its ends has it. Its code is the other end, doubled, plus 1 if the arc comes in.
using PlainArc = VertexId;

struct WeightedArc {
  VertexId code;
  double weight;

  // Both ends must add a pair's weights in one order, whatever order the file had.
  bool operator<(const WeightedArc& other) const {
    return std::pair(code / 2, weight) < std::pair(other.code / 2, other.weight);
  }
};

template <class Arc>
constexpr bool kHasWeight = std::is_same_v<Arc, WeightedArc>;

VertexId code_of(PlainArc arc) { return arc; }
VertexId code_of(const WeightedArc& arc) { return arc.code; }

template <class Arc>
Ragged<Arc> list_arcs(std::size_t vertex_count, std::size_t pieces, auto piece_at,
                      const Context& context) {
  return group_by_key<Arc>(context, vertex_count, pieces, [&](std::size_t number, auto emit) {
    const auto piece = piece_at(number);
    for (std::size_t i = 0; i < piece.edges.size(); ++i) {
      const auto [source, target] = piece.edges[i];
      if (source == target) continue;
      if constexpr (kHasWeight<Arc>) {
        emit(source, Arc{2 * target, piece.weights[i]});
        emit(target, Arc{2 * source + 1, piece.weights[i]});
      } else {
        emit(source, 2 * target);
        emit(target, 2 * source + 1);
      }
    }
  });
}

/// Moves one arc for each of a row's edges to its front, and returns how many each row has.
template <class Arc>
Buffer<std::size_t> join_arcs(Ragged<Arc>& rows, Arcs needed, AssembledGraph& counts,
                              const Context& context) {
  Buffer<std::size_t> sizes(rows.size());
  std::atomic<std::uint64_t> all_pairs = 0;
  std::atomic<std::uint64_t> all_two_way = 0;
  for_chunks(context, rows.size(), 256, [&](const Chunk& chunk) {
    std::uint64_t pairs = 0;
    std::uint64_t two_way = 0;
    for (std::size_t vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      const std::span<Arc> row = rows[vertex];
      // Sorted files give sorted rows.
      if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
      std::size_t size = 0;
      for (std::size_t next = 0; next < row.size(); ++pairs) {
        Arc edge = row[next++];
        bool is_two_way = false;
        for (; next < row.size() && code_of(row[next]) / 2 == code_of(edge) / 2; ++next) {
          is_two_way |= code_of(row[next]) != code_of(edge);
          if constexpr (kHasWeight<Arc>) edge.weight += row[next].weight;
        }
        two_way += is_two_way ? 1 : 0;
        if (is_two_way || needed == Arcs::either_way) row[size++] = edge;
      }
      sizes[vertex] = size;
    }
    all_pairs += pairs;
    all_two_way += two_way;
  });
  counts.two_way = all_two_way / 2;
  counts.one_way = all_pairs / 2 - counts.two_way;
  counts.repeats = rows.values().size() / 2 - counts.one_way - 2 * counts.two_way;
  return sizes;
}

template <class Arc>
AssembledGraph assemble_rows(Ragged<Arc> rows, Labels labels, Arcs needed, const Context& context) {
  AssembledGraph built;
  const auto sizes = join_arcs(rows, needed, built, context);

  // Most files list each edge once, and then the rows need no copy.
  if constexpr (!kHasWeight<Arc>) {
    if (built.repeats == 0 && built.two_way == 0 && needed == Arcs::either_way) {
      const std::span<VertexId> codes = rows.values();
      for_chunks(context, codes.size(), std::size_t{1} << 16, [&](const Chunk& chunk) {
        for (VertexId& code : codes.subspan(chunk.begin, chunk.end - chunk.begin)) code /= 2;
      });
      built.graph = adopt_graph(std::move(rows), std::move(labels), {});
      return built;
    }
  }

  auto adjacency =
      blank_rows<VertexId>(running_sums(context, sizes.size(), [&](auto v) { return sizes[v]; }));
  Buffer<double> weights(kHasWeight<Arc> ? adjacency.values().size() : 0);
  for_each_index(context, sizes.size(), [&](VertexId vertex) {
    std::uint64_t place = adjacency.offsets()[vertex];
    for (const Arc& arc : rows[vertex].first(sizes[vertex])) {
      if constexpr (kHasWeight<Arc>) weights[place] = arc.weight;
      adjacency.values()[place++] = code_of(arc) / 2;
    }
  });
  if (!std::isfinite(std::reduce(weights.begin(), weights.end())))
    fail(Fault::input,
         "the weights add up to more than a number can hold; divide them all by a constant");
  built.graph = adopt_graph(std::move(adjacency), std::move(labels), std::move(weights));
  return built;
}

/// `release` frees the pieces, once they are no longer needed.
template <class Arc>
AssembledGraph assemble_as(const std::vector<EdgePiece>& pieces, Labels labels, Arcs needed,
                           auto release, const Context& context) {
  std::uint64_t self_loops = 0;
  for (const EdgePiece& piece : pieces) self_loops += piece.edges.size();
  Ragged<Arc> rows =
      list_arcs<Arc>(labels.size(), pieces.size(), [&](auto i) { return pieces[i]; }, context);
  release();
  self_loops -= rows.values().size() / 2;
  AssembledGraph built = assemble_rows(std::move(rows), std::move(labels), needed, context);
  built.self_loops = self_loops;
  return built;
}

void check_weights(const ArcList& list) {
  if (!list.weights.empty() && list.weights.size() != list.arcs.size())
    fail(Fault::usage, "there are {} for {}", counted(list.weights.size(), "weight"),
         counted(list.arcs.size(), "arc"));
  for (std::size_t i = 0; i < list.weights.size(); ++i) {
    if (is_weight(list.weights[i])) continue;
    const auto name = [&](VertexId end) {
      return list.labels.empty() ? std::to_string(end) : excerpt(list.labels[end]);
    };
    fail(Fault::usage,
         "a weight is a finite number of at least 0, and that of the edge ({}, {}) is {}",
         name(list.arcs[i].source), name(list.arcs[i].target), list.weights[i]);
  }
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
  const bool has_weights = !edges.weights.empty();
  std::vector<EdgePiece> pieces;
  for (std::size_t i = 0; i < edges.blocks.size(); ++i)
    add_pieces(edges.blocks[i], has_weights ? edges.weights[i].data() : nullptr, pieces);
  Labels labels = std::move(edges.labels);
  const auto release = [&] { edges = {}; };
  return has_weights ? assemble_as<WeightedArc>(pieces, std::move(labels), needed, release, context)
                     : assemble_as<PlainArc>(pieces, std::move(labels), needed, release, context);
}

Graph assemble_blocks(std::size_t vertex_count, std::size_t blocks,
                      const std::function<std::vector<Edge>(std::size_t)>& make_block,
                      const Context& context) {
  struct OwnPiece {
    std::vector<Edge> edges;
  };
  const auto piece_at = [&](std::size_t block) { return OwnPiece{make_block(block)}; };
  auto rows = list_arcs<PlainArc>(vertex_count, blocks, piece_at, context);
  return assemble_rows(std::move(rows), counting_labels(vertex_count, context), Arcs::either_way,
                       context)
      .graph;
}

Graph make_graph(std::size_t vertex_count, std::span<const Edge> edges, const Context& context) {
  check_ends(vertex_count, edges);
  const Context building = during(context, "building the graph");
  std::vector<EdgePiece> pieces;
  add_pieces(edges, nullptr, pieces);
  return assemble_as<PlainArc>(
             pieces, counting_labels(vertex_count, building), Arcs::either_way, [] {}, building)
      .graph;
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
  labels.empty() ? check_ends(list.vertex_count, {}) : check_ends(labels.size(), list.arcs);
  check_weights(list);
  for (const std::string& label : labels) batch.add_vertex(batch.key_of(label));
  for (VertexId vertex = 0; labels.empty() && vertex < list.vertex_count; ++vertex)
    batch.add_vertex(vertex);
  for (std::size_t i = 0; i < list.arcs.size(); ++i) {
    const auto [source, target] = list.arcs[i];
    if ((source | target) >= EdgeBatch::kTextKey)
      fail(Fault::usage, "the arc ({}, {}) has an end of 2³¹ or more", source, target);
    const auto key_of = [&](VertexId end) { return labels.empty() ? end : batch.vertices()[end]; };
    list.weights.empty() ? batch.add_edge(key_of(source), key_of(target))
                         : batch.add_edge(key_of(source), key_of(target), list.weights[i]);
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
