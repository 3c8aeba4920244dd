#include "refine/louvain.hpp"

#include "core/prefetch.hpp"
#include "refine/waves.hpp"

namespace pcma {
namespace {

// How many vertices ahead a list of links is fetched.
constexpr std::size_t kAhead = 8;

/// Moves each vertex to the group that gains most, and again where a neighbour has moved. `pull` is
/// the resolution over all edge ends.
template <class Network>
void move_vertices(const Network& network, Grouping& groups, double pull, std::uint64_t key,
                   int passes, const Context& context) {
  const std::size_t count = size_of(network);
  std::vector<std::uint64_t> volumes(count);
  for (VertexId v = 0; v < count; ++v) volumes[groups[v]] += volume_of(network, v);

  const auto best_group = [&](VertexId vertex, GroupWeights& weights) {
    const auto volume = static_cast<double>(volume_of(network, vertex));
    std::uint32_t best = groups[vertex];
    weights.add(links_of(network, vertex), groups);
    double most = weights.of(best) - pull * volume * (static_cast<double>(volumes[best]) - volume);
    weights.drain([&](std::uint32_t group, double weight) {
      const double gain = weight - pull * volume * static_cast<double>(volumes[group]);
      best = gain > most ? group : best;
      most = std::max(most, gain);
    });
    return best;
  };

  const auto waves = deal_into_waves(count, key, context);
  // A vertex deep inside its group has nowhere to go.
  Buffer<std::uint8_t> is_restless(count);
  for_each_index(context, count, [&](VertexId vertex) {
    const auto leads_out = [&](auto link) { return groups[as_link(link).to] != groups[vertex]; };
    is_restless[vertex] = std::ranges::any_of(links_of(network, vertex), leads_out) ? 1 : 0;
  });
  std::vector<VertexId> deciding;
  std::vector<std::uint32_t> choices;
  PerWorker<GroupWeights> weights(context);
  for (int pass = 0, moves = 1; pass < passes && std::exchange(moves, 0) != 0; ++pass) {
    for (const auto wave : waves) {
      deciding.clear();
      for (const VertexId vertex : wave) {
        if (std::exchange(is_restless[vertex], 0) != 0) deciding.push_back(vertex);
      }
      choices.resize(deciding.size());
      for_chunks(context, deciding.size(), even_grain(deciding.size(), 512),
                 [&](const Chunk& chunk) {
                   GroupWeights& own = weights.get(chunk, count);
                   for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
                     if (i + kAhead < deciding.size())
                       prefetch(links_of(network, deciding[i + kAhead]));
                     choices[i] = best_group(deciding[i], own);
                   }
                 });
      for (std::size_t i = 0; i < deciding.size(); ++i) {
        const VertexId vertex = deciding[i];
        if (choices[i] == groups[vertex]) continue;
        volumes[groups[vertex]] -= volume_of(network, vertex);
        volumes[groups[vertex] = choices[i]] += volume_of(network, vertex);
        for (const auto link : links_of(network, vertex))
          is_restless[as_link(link).to] |= groups[as_link(link).to] != choices[i] ? 1 : 0;
        moves = 1;
      }
    }
  }
}

}  // namespace

WeighedGraph::WeighedGraph(Graph graph, Weighting weighting, const Context& context)
    : graph_(std::move(graph)),
      weighting_(std::move(weighting)),
      volume_(2.0 * graph_.edge_count()) {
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
    move_vertices(network, groups, resolution / graph.volume(), key, passes, context);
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
  move_vertices(network, merged, resolution / graph_.volume(), key_, kMostPasses, context_);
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
