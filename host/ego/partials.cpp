#include "ego/partials.hpp"

#include <numeric>

#include "ego/finder.hpp"

namespace pcma {
namespace {

class CpuEgoSolver final : public EgoSolver {
 public:
  CpuEgoSolver(EgoViews egos, const EgoOptions& options)
      : egos_(std::move(egos)), options_(options) {}

  PartialCommunities solve_each(std::span<const VertexId> egos, const Context& context) override {
    const auto ego_at = [&](std::size_t i) { return egos[std::min(i, egos.size() - 1)]; };
    // Chunks of about equal edge count, and enough of them to even out on a small, dense graph.
    const std::size_t mean_degree =
        1 + 2 * egos_.graph.edge_count() / (egos_.graph.vertex_count() + 1);
    const std::size_t grain =
        std::min(ceil_div(2048, mean_degree), ceil_div(egos.size() + 1, 1024));
    std::vector<PartialCommunities> parts(ceil_div(egos.size(), grain));
    PerWorker<EgoExtractor> extractors(context);
    PerWorker<PartialFinder> finders(context);
    for_chunks(context, egos.size(), grain, [&](const Chunk& chunk) {
      EgoExtractor& extractor = extractors.get(chunk, egos_);
      PartialFinder& finder = finders.get(chunk, options_);
      PartialCommunities found;
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
        finder.find(extractor.extract(ego_at(i), ego_at(i + 1), ego_at(i + 2)), found, context);
      }
      parts[chunk.index] = std::move(found);
    });
    return concatenate(part_of(context, {}, {1, 1}, 1), std::move(parts));
  }

 private:
  EgoViews egos_;
  EgoOptions options_;
};

}  // namespace

PartialCommunities EgoSolver::solve(Range egos, const Context& context) {
  Buffer<VertexId> each(egos.size());
  std::iota(each.begin(), each.end(), egos.begin);
  return solve_each(each, context);
}

PartialCommunities EgoSolver::solve_in_rounds(const Graph& graph, std::uint64_t seed,
                                              const Context& context) {
  return partials_in_rounds(graph, std::bind_front(&EgoSolver::solve_each, this), seed, context);
}

std::unique_ptr<EgoSolver> make_cpu_ego_solver(const EgoViews& egos, const EgoOptions& options) {
  return std::make_unique<CpuEgoSolver>(egos, options);
}

PartialCommunities concatenate(const Context& context, std::vector<PartialCommunities> parts) {
  PartialCommunities all;
  const auto starts = running_sums(context, parts.size(), [&](auto i) { return parts[i].size(); });
  all.egos.resize(starts.back());
  std::vector<Cover> members(parts.size());
  for_each_index(context, parts.size(), [&](std::size_t i) {
    std::ranges::copy(std::exchange(parts[i].egos, {}), all.egos.data() + starts[i]);
    members[i] = std::move(parts[i].members);
  });
  all.members = concatenate(context, std::move(members));
  return all;
}

PartialCommunities find_partials(const EgoViews& egos, const EgoOptions& options,
                                 EgoBackend& backend, const Context& context) {
  const Range all{0, egos.graph.vertex_count()};
  return backend.ego_solver(egos, options, during(context, kEgoStage))
      ->solve(all, part_of(context, kEgoStage, all, all.size()));
}

}  // namespace pcma
