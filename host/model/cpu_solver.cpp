#include "model/cpu_solver.hpp"

#include "graph/cover.hpp"
#include "graph/storage.hpp"
#include "model/activity.hpp"
#include "model/changes.hpp"

namespace pcma {

void CpuSetSolver::decide(std::span<const VertexId> wave, const Context& context) {
  auto active = indices_where(context, wave.size(), [&](std::size_t i) {
    return is_active(model_.activity[wave[i]], model_.strong.degree(wave[i])) &&
           takes_part(model_.graph.degree(wave[i]));
  });
  for_each_index(context, active.size(),
                 [&](std::size_t i) { model_.activity[active[i] = wave[active[i]]] = 0; });
  replace_sets(model_, active, best_sets(active, context), Activating::neighbours, context);
}

Ragged<Membership> CpuSetSolver::best_sets(std::span<const VertexId> vertices,
                                           const Context& context) {
  // Up to about 4,096 links a chunk.
  const std::size_t grain = even_grain(
      vertices.size(), ceil_div(2048 * model_.graph.vertex_count(), model_.graph.edge_count()));
  std::vector<Ragged<Membership>> parts(ceil_div(vertices.size(), grain));
  for_chunks(context, vertices.size(), grain, [&](const Chunk& chunk) {
    SetChooser& chooser = choosers_.get(chunk, model_);
    chooser.catch_up();
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      chooser.look_ahead(vertices.subspan(i));
      parts[chunk.index].push_back(chooser.best_set(vertices[i]));
    }
  });
  return concatenate(context, std::move(parts));
}

Graph CpuSetSolver::unexplained_links(const Context& context) {
  const std::size_t grain = even_grain(model_.graph.vertex_count(), 1024);
  const std::size_t count = model_.graph.vertex_count();
  std::vector<Ragged<VertexId>> parts(ceil_div(count, grain));
  PerWorker<std::vector<std::uint8_t>> marks(context);
  for_chunks(context, count, grain, [&](const Chunk& chunk) {
    std::vector<VertexId> row;
    for (VertexId vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      row.clear();
      for_each_unexplained(model_, vertex, marks.get(chunk),
                           [&](VertexId other) { row.push_back(other); });
      parts[chunk.index].push_back(row);
    }
  });
  return adopt_graph(concatenate(context, std::move(parts)), {});
}

Ragged<std::uint32_t> CpuSetSolver::inner_links(const Cover& cover, const Context& context) {
  return count_inner_links(model_.strong, cover, context);
}

}  // namespace pcma
