#include "pcma/cluster.hpp"

#include "core/parameters.hpp"
#include "core/threads.hpp"
#include "detect/pipeline.hpp"
#include "ego/partials.hpp"
#include "graph/grades.hpp"
#include "mpi/sharing.hpp"

namespace pcma {

Cluster::Cluster() : ranks_(join_ranks()) {}
Cluster::~Cluster() = default;

std::size_t Cluster::rank() const { return ranks_->in_run().index; }

unsigned Cluster::threads() const {
  const unsigned cores = worker_count({});
  const bool is_bound = cores != machine_cores();
  return is_bound ? cores : std::max<unsigned>(1, cores / ranks_->on_node().count);
}

void Cluster::abort(int exit_code) { ranks_->abort(exit_code); }

Detection Cluster::detect(const Graph& graph, const Options& options, const Context& context) {
  check_run(graph, options);
  Ranks& ranks = *ranks_;
  const Context finding = during(context, kEgoStage);
  const GraphKey key = check_same_input(backbone_of(graph, finding), options.ego, ranks, finding);
  ChosenBackend chosen =
      choose_backend(graph.edge_count(), finding, gpu::find_gpus, ranks.on_node().index);
  const StepOne step_1 = [&](const EgoViews& egos, Backend& backend,
                             std::vector<std::string>& notes, const Context& running) {
    PartialCommunities all = share_step_1(egos, key, options.ego, backend, ranks, notes, running);
    return takes_rounds(options) ? thin_out(egos.graph, all, running) : std::move(all);
  };

  if (rank() == 0) {
    chosen.backend = lead(std::move(chosen.backend), ranks);
    return run_pipeline(graph, options, chosen, {step_1, [&] { dismiss(ranks); }}, context);
  }
  Detection result;
  step_1(view_egos(graph, options.ego, finding), *chosen.backend, result.notes, context);
  follow_orders(*chosen.backend, ranks, context);
  std::ranges::move(chosen.backend->notes(), std::back_inserter(result.notes));
  result.notes = spell(std::move(result.notes), context);
  return result;
}

}  // namespace pcma
