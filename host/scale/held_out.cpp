#include "scale/held_out.hpp"

#include "core/random.hpp"

namespace pcma {

auto Folds::is_held_out_in(std::size_t run) const {
  return [salt = subkey(key_, run / count_), count = std::uint64_t{count_}, fold = run % count_](
             VertexId a, VertexId b) {
    const std::uint64_t hash =
        scramble(salt + (std::uint64_t{std::min(a, b)} << 32 | std::max(a, b)));
    return (hash >> 32) * count >> 32 == fold;
  };
}

GradedGraph Folds::training_graph(const GradedGraph& graded, std::size_t run,
                                  const Context& context) const {
  return keep_edges(graded, std::not_fn(is_held_out_in(run)), context);
}

std::vector<HeldOutEdge> Folds::held_out_edges(const GradedGraph& graded, std::size_t run,
                                               const Context& context) const {
  const Graph& graph = graded.graph;
  const auto is_held_out = is_held_out_in(run);
  Buffer<std::uint8_t> keeps_a_link(graph.vertex_count());
  for_each_index(context, graph.vertex_count(), [&](VertexId v) {
    keeps_a_link[v] =
        std::ranges::all_of(graph.neighbours(v), std::bind_front(is_held_out, v)) ? 0 : 1;
  });
  const std::size_t grain = even_grain(graph.vertex_count(), 8192);
  std::vector<std::vector<HeldOutEdge>> parts(ceil_div(graph.vertex_count(), grain));
  for_chunks(context, graph.vertex_count(), grain, [&](const Chunk& chunk) {
    for (VertexId v = chunk.begin; v < chunk.end; ++v) {
      for (std::uint64_t arc = graph.offsets()[v]; arc < graph.offsets()[v + 1]; ++arc) {
        const VertexId other = graph.adjacency()[arc];
        if (other > v) break;
        if (!is_held_out(v, other) || keeps_a_link[v] == 0 || keeps_a_link[other] == 0) continue;
        parts[chunk.index].push_back(
            {v, other, graded.grades.differ() ? graded.grades.of_arcs()[arc] : std::uint8_t{0}});
      }
    }
  });
  std::vector<HeldOutEdge> edges;
  for (const auto& part : parts) edges.insert(edges.end(), part.begin(), part.end());
  return edges;
}

}  // namespace pcma
