#include "refine/louvain.hpp"

#include "core/random.hpp"

namespace pcma {
namespace {

// The CPU is through a quotient with fewer links before a GPU has launched all its waves.
constexpr std::size_t kFewQuotientLinks = 1 << 18;

}  // namespace

WeighedGraph::WeighedGraph(Graph graph, Weighting weighting, const Context& context,
                           RefineBackend& backend)
    : graph_(std::move(graph)),
      weighting_(std::move(weighting)),
      volume_(2.0 * graph_.edge_count()),
      backend_(&backend) {
  // Whole numbers add up the same in any order. An average link has so many units.
  constexpr float kUnits = 32;
  const Grades& grades = weighting_.grades();
  if (weighting_.is_flat()) return;
  const auto pulls = weighting_.pulls();
  Quotient weighed{blank_rows<Link>({graph_.offsets().begin(), graph_.offsets().end()}),
                   std::vector<std::uint64_t>(graph_.vertex_count())};
  for_each_index(context, graph_.vertex_count(), [&](VertexId vertex) {
    for (std::uint64_t arc = graph_.offsets()[vertex]; arc < graph_.offsets()[vertex + 1]; ++arc) {
      const auto units = static_cast<std::uint32_t>(kUnits * pulls[grades.of_arcs()[arc]]) + 1;
      weighed.links.values()[arc] = {graph_.adjacency()[arc], static_cast<float>(units)};
      weighed.volumes[vertex] += units;
    }
  });
  volume_ = static_cast<double>(std::reduce(weighed.volumes.begin(), weighed.volumes.end()));
  weighed_ = std::make_shared<const Quotient>(std::move(weighed));
}

void mend(const WeighedGraph& graph, Grouping& groups, double resolution, std::uint64_t key,
          int passes, const Context& context) {
  graph.visit([&](const auto& network) {
    graph.backend().move_vertices({&network, resolution / graph.volume(), key, passes}, groups,
                                  context);
  });
}

Louvain::Louvain(WeighedGraph graph, std::uint64_t key, Context context)
    : graph_(std::move(graph)),
      key_(key),
      context_(std::move(context)),
      groups_(each_alone(graph_.graph().vertex_count())) {}

// Returns whether so many merged that another go is worth its cost.
template <class Network>
bool Louvain::merge_some(const Network& network, double resolution) {
  const std::size_t before = size_of(network);
  Grouping merged = each_alone(before);
  key_ = subkey(key_, 0);
  const bool is_small = quotient_ && quotient_->links.values().size() < kFewQuotientLinks;
  RefineBackend& backend = is_small ? cpu_refine_backend() : graph_.backend();
  backend.move_vertices({&network, resolution / graph_.volume(), key_, kMostPasses}, merged,
                        context_);
  const std::size_t after = renumber(merged);
  if (after == before) return false;
  for_each_index(context_, groups_.size(), [&](VertexId v) { groups_[v] = merged[groups_[v]]; });
  quotient_ = quotient_of(network, merged, after, context_);
  return after < before - before / 8;
}

Grouping Louvain::coarsen(double resolution, int mending_passes) {
  const auto merge = [&](const auto& network) { return merge_some(network, resolution); };
  while (quotient_ ? merge(*quotient_) : graph_.visit(merge)) {
  }
  Grouping mended = groups_;
  if (mending_passes != 0) mend(graph_, mended, resolution, ~key_, mending_passes, context_);
  return mended;
}

}  // namespace pcma
