#include "refine/louvain.hpp"

#include "core/prefetch.hpp"
#include "refine/waves.hpp"

namespace pcma {
namespace {

// Later passes move a few vertices to and fro, and gain next to nothing.
constexpr int kMostPasses = 4;

// How many vertices ahead a list of links is fetched.
constexpr std::size_t kAhead = 8;

using Link = Louvain::Link;
using Quotient = Louvain::Quotient;

// A graph and a quotient, in the same terms.
std::size_t size_of(const Graph& graph) { return graph.vertex_count(); }
std::size_t size_of(const Quotient& quotient) { return quotient.volumes.size(); }
std::uint64_t volume_of(const Graph& graph, VertexId vertex) { return graph.degree(vertex); }
std::uint64_t volume_of(const Quotient& quotient, VertexId v) { return quotient.volumes[v]; }
auto links_of(const Graph& graph, VertexId vertex) { return graph.neighbours(vertex); }
auto links_of(const Quotient& quotient, VertexId vertex) { return quotient.links[vertex]; }
Link as_link(VertexId neighbour) { return {neighbour, 1}; }
Link as_link(Link link) { return link; }

/// The weight of some links by the group that they lead to.
class GroupWeights {
 public:
  explicit GroupWeights(std::size_t groups) : weights_(groups), met_(groups + 1) {}

  // The groups are looked up first, so that their cache misses overlap. Whether one is new follows
  // no pattern, so nothing branches on it.
  void add(auto links, const Grouping& groups) {
    ends_.resize(links.size());
    for (std::size_t i = 0; i < links.size(); ++i) ends_[i] = groups[as_link(links[i]).to];
    std::size_t count = count_;
    for (std::size_t i = 0; i < links.size(); ++i) {
      const std::uint32_t group = met_[count] = ends_[i];
      count += weights_[group] == 0 ? 1 : 0;
      weights_[group] += as_link(links[i]).weight;
    }
    count_ = count;
  }

  double of(std::uint32_t group) const { return weights_[group]; }

  /// Calls `visit(group, weight)` for each, and forgets them.
  void drain(auto visit) {
    for (const std::uint32_t group : std::span(met_).first(std::exchange(count_, 0)))
      visit(group, std::exchange(weights_[group], 0));
  }

 private:
  std::vector<double> weights_;
  Buffer<std::uint32_t> ends_;
  Buffer<std::uint32_t> met_;
  std::size_t count_ = 0;
};

/// Moves each vertex to the group that gains most, and again where a neighbour has moved. `pull` is
/// the resolution over all edge ends.
template <class Network>
void move_vertices(const Network& network, Grouping& groups, double pull, std::uint64_t key,
                   const Context& context) {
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
  std::vector<std::uint8_t> is_restless(count, 1);
  std::vector<VertexId> deciding;
  std::vector<std::uint32_t> choices;
  PerWorker<GroupWeights> weights(context);
  for (int pass = 0, moves = 1; pass < kMostPasses && std::exchange(moves, 0) != 0; ++pass) {
    for (const auto wave : waves) {
      deciding.clear();
      for (const VertexId vertex : wave) {
        if (std::exchange(is_restless[vertex], 0) != 0) deciding.push_back(vertex);
      }
      choices.resize(deciding.size());
      for_chunks(context, deciding.size(), 512, [&](const Chunk& chunk) {
        GroupWeights& own = weights.get(chunk, count);
        for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
          if (i + kAhead < deciding.size()) prefetch(links_of(network, deciding[i + kAhead]));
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

/// Numbers the groups from 0, and returns how many there are.
std::size_t renumber(Grouping& groups) {
  std::vector<std::uint32_t> numbers(groups.size());  // From 1.
  std::uint32_t count = 0;
  for (std::uint32_t& group : groups) {
    if (numbers[group] == 0) numbers[group] = ++count;
    group = numbers[group] - 1;
  }
  return count;
}

template <class Network>
Quotient quotient_of(const Network& network, const Grouping& groups, std::size_t count,
                     const Context& context) {
  const auto members = group_by_key<VertexId>(context, count, groups.size(),
                                              [&](VertexId v, auto emit) { emit(groups[v], v); });
  const std::size_t grain = std::max<std::size_t>(16, count / 256);
  std::vector<Ragged<Link>> parts(ceil_div(count, grain));
  std::vector<std::uint64_t> volumes(count);
  PerWorker<GroupWeights> weights(context);
  for_chunks(context, count, grain, [&](const Chunk& chunk) {
    GroupWeights& own = weights.get(chunk, count);
    std::vector<Link> row;
    for (std::uint32_t group = chunk.begin; group < chunk.end; ++group) {
      for (const VertexId member : members[group]) {
        own.add(links_of(network, member), groups);
        volumes[group] += volume_of(network, member);
      }
      row.clear();
      own.drain([&](std::uint32_t to, double weight) {
        if (to != group) row.push_back({to, static_cast<float>(weight)});
      });
      parts[chunk.index].push_back(row);
    }
  });
  return {concatenate(context, std::move(parts)), std::move(volumes)};
}

Grouping each_alone(std::size_t count) {
  Grouping groups(count);
  std::iota(groups.begin(), groups.end(), 0);
  return groups;
}

}  // namespace

Louvain::Louvain(Graph graph, std::uint64_t key, Context context)
    : graph_(std::move(graph)),
      key_(key),
      context_(std::move(context)),
      groups_(each_alone(graph_.vertex_count())) {}

// Returns whether so many merged that another go is worth its cost.
template <class Network>
bool Louvain::merge_some(const Network& network, double resolution) {
  const std::size_t before = size_of(network);
  Grouping merged = each_alone(before);
  key_ = subkey(key_, 0);
  move_vertices(network, merged, resolution / (2.0 * graph_.edge_count()), key_, context_);
  const std::size_t after = renumber(merged);
  if (after == before) return false;
  for_each_index(context_, groups_.size(), [&](VertexId v) { groups_[v] = merged[groups_[v]]; });
  quotient_ = quotient_of(network, merged, after, context_);
  return after < before - before / 8;
}

Grouping Louvain::coarsen(double resolution) {
  while (quotient_ ? merge_some(*quotient_, resolution) : merge_some(graph_, resolution)) {
  }
  Grouping mended = groups_;
  move_vertices(graph_, mended, resolution / (2.0 * graph_.edge_count()), ~key_, context_);
  return mended;
}

}  // namespace pcma
