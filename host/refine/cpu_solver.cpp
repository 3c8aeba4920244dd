#include "refine/cpu_solver.hpp"

#include "refine/changes.hpp"
#include "refine/stirs.hpp"

namespace pcma {
namespace {

class CpuRefineBackend final : public RefineBackend {
 public:
  std::unique_ptr<SetSolver> set_solver(Model& model, const Context& context) override {
    return std::make_unique<CpuSetSolver>(model, context);
  }
};

}  // namespace

void CpuSetSolver::decide(std::span<const VertexId> wave, const Context& context) {
  auto restless = indices_where(context, wave.size(), [&](std::size_t i) {
    return is_restless(model_.stirs[wave[i]], model_.firm.degree(wave[i])) &&
           takes_part(model_.graph.degree(wave[i]));
  });
  for_each_index(context, restless.size(),
                 [&](std::size_t i) { model_.stirs[restless[i] = wave[restless[i]]] = 0; });
  replace_sets(model_, restless, best_sets(restless, context), Stirring::neighbours, context);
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

RefineBackend& cpu_refine_backend() {
  static CpuRefineBackend backend;
  return backend;
}

}  // namespace pcma
