#include "ego/partials.hpp"

#include "checkpoint/pieces.hpp"
#include "detect/choose_backend.hpp"
#include "detect/parameters.hpp"
#include "ego/finder.hpp"

namespace pcma {
namespace {

class CpuEgoSolver final : public EgoSolver {
 public:
  CpuEgoSolver(const EgoViews& egos, const EgoOptions& options, const Context& context)
      : graph_(egos.graph), options_(options), higher_(egos, context) {}

  PartialCommunities solve(Range egos, const Context& context) override {
    // Chunks of about equal edge count, and enough of them to even out on a small, dense graph.
    const std::size_t mean_degree = 1 + 2 * graph_.edge_count() / (graph_.vertex_count() + 1);
    const std::size_t grain =
        std::min(ceil_div(2048, mean_degree), ceil_div(egos.size() + 1, 1024));
    std::vector<PartialCommunities> parts(ceil_div(egos.size(), grain));
    PerWorker<EgoExtractor> extractors(context);
    PerWorker<PartialFinder> finders(context);
    for_chunks(context, egos.size(), grain, [&](const Chunk& chunk) {
      EgoExtractor& extractor = extractors.get(chunk, higher_);
      PartialFinder& finder = finders.get(chunk, options_);
      PartialCommunities found;
      for (VertexId ego = egos.begin + chunk.begin; ego < egos.begin + chunk.end; ++ego) {
        finder.find(extractor.extract(ego), found, context);
      }
      parts[chunk.index] = std::move(found);
    });
    return concatenate(part_of(context, {}, {1, 1}, 1), std::move(parts));
  }

 private:
  Graph graph_;
  EgoOptions options_;
  HigherNeighbours higher_;
};

}  // namespace

std::unique_ptr<EgoSolver> make_cpu_ego_solver(const EgoViews& egos, const EgoOptions& options,
                                               const Context& context) {
  return std::make_unique<CpuEgoSolver>(egos, options, context);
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

PartialCommunities find_partials(const EgoViews& egos, const EgoOptions& options, Backend& backend,
                                 const Context& context) {
  const Range all{0, egos.graph.vertex_count()};
  return backend.ego_solver(egos, options, during(context, kEgoStage))
      ->solve(all, part_of(context, kEgoStage, all, all.size()));
}

PartialCommunities find_or_load_partials(const EgoViews& egos, const EgoOptions& options,
                                         Backend& backend, std::vector<std::string>& notes,
                                         const Context& context) {
  if (context.checkpoint.empty()) return find_partials(egos, options, backend, context);
  const Context finding = during(context, kEgoStage);
  EgoPieces pieces(egos, options, backend, finding);
  std::vector<PartialCommunities> parts;
  pieces.solve({}, context, [&](std::size_t /*i*/, PartialCommunities piece) {
    parts.push_back(std::move(piece));
  });
  std::ranges::move(pieces.notes(), std::back_inserter(notes));
  return concatenate(finding, std::move(parts));
}

PartialCommunities find_partials(const Graph& graph, const EgoOptions& options,
                                 const Context& context) {
  validate(options);
  const Context finding = during(context, kEgoStage);
  std::vector<std::string> notes;
  return find_or_load_partials(view_egos(graph, options, finding), options,
                               *choose_backend(graph.edge_count(), finding).backend, notes,
                               context);
}

}  // namespace pcma
