#include "refine/chooser.hpp"
#include "refine/seam.hpp"

namespace pcma {
namespace {

class CpuSetSolver final : public SetSolver {
 public:
  CpuSetSolver(const Model& model, const Context& context) : model_(model), choosers_(context) {}

  Ragged<Membership> solve(std::span<const VertexId> vertices, const Context& context) override {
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

 private:
  const Model& model_;
  PerWorker<SetChooser> choosers_;
};

}  // namespace

std::unique_ptr<SetSolver> make_cpu_set_solver(const Model& model, const Context& context) {
  return std::make_unique<CpuSetSolver>(model, context);
}

}  // namespace pcma
