#include "seeds/seeds.hpp"

#include "core/sort.hpp"
#include "core/waves.hpp"
#include "graph/cover.hpp"
#include "graph/matcher.hpp"

namespace pcma {
namespace {

// One triangle is common by chance.
constexpr std::size_t kLeastSeedSize = kMinMembers + 1;

// A look for triangles reads all the neighbours' lists. Where those are longer than this, a sample
// of the vertices looks, so that a dense graph does not take the square of its degree.
constexpr std::uint64_t kLongList = 64;

bool is_in_sample(const Graph& graph, VertexId vertex, std::uint64_t key) {
  std::uint64_t entries = 0;
  for (const VertexId other : graph.neighbours(vertex)) entries += graph.degree(other);
  return subkey(key, vertex) % entries < kLongList * graph.degree(vertex);
}

/// `vertex` and the neighbours that it has triangles with, or no one.
void triangles_at(const Graph& graph, VertexId vertex, std::uint64_t key, Matcher& matcher,
                  std::vector<VertexId>& seed) {
  const auto neighbours = graph.neighbours(vertex);
  seed.clear();
  if (neighbours.size() + 1 < kLeastSeedSize || neighbours.size() > kHubLinks) return;
  // A community that is still to be found has members with more links than the mean.
  if (neighbours.size() * graph.vertex_count() < 2 * graph.edge_count()) return;
  if (!is_in_sample(graph, vertex, key)) return;
  matcher.for_each_link(neighbours, graph, [&](Matcher::Match link) {
    if (seed.empty() || seed.back() != neighbours[link.list]) seed.push_back(neighbours[link.list]);
  });
  seed.insert(std::ranges::lower_bound(seed, vertex), vertex);
  if (seed.size() < kLeastSeedSize) seed.clear();
}

/// The vertices on cycles of up to five links around `vertex`, or no one.
void cycles_at(const Graph& graph, VertexId vertex, Matcher& matcher, std::vector<VertexId>& seed) {
  // Within more vertices than this, most such cycles are chance.
  constexpr std::size_t kMostReached = 200;
  seed.clear();
  if (graph.degree(vertex) < 2) return;
  for (const VertexId other : graph.neighbours(vertex)) {
    if (seed.size() + graph.degree(other) > kMostReached) return seed.clear();
    seed.push_back(other);
    std::ranges::copy(graph.neighbours(other), std::back_inserter(seed));
  }
  sort_unique(seed);
  std::vector<std::uint32_t> links;
  for (std::size_t before = 0; before != seed.size();) {
    links.assign(before = seed.size(), 0);
    matcher.for_each_link(seed, graph, [&](Matcher::Match link) { ++links[link.list]; });
    std::size_t kept = 0;
    for (std::size_t i = 0; i < before; ++i) {
      if (links[i] >= 2) seed[kept++] = seed[i];
    }
    seed.resize(kept);
  }
  if (seed.size() <= kLeastSeedSize) seed.clear();  // One square is common by chance too.
}

/// `members` and those of their neighbours in `rest` that are linked to each other, if these are
/// many, and more than chance gives.
void widen(std::span<const VertexId> members, const Graph& rest, const Tuning& tuning,
           Matcher& matcher, Cover& wider) {
  constexpr double kLeastGrowth = 0.15;  // A copy that is hardly wider would only merge back.
  // For each member. With more, strangers would swamp the seed, and grow into a fit to noise.
  constexpr double kMostChanceEnds = 4;
  std::vector<VertexId> fringe;
  for (const VertexId member : members)
    std::ranges::copy(rest.neighbours(member), std::back_inserter(fringe));
  sort_unique(fringe);
  double ends = 0;
  for (const VertexId vertex : fringe) ends += rest.degree(vertex) - 1;
  const double by_chance = ends * ends / (2.0 * rest.edge_count());
  if (!(by_chance < std::min<double>(fringe.size(), kMostChanceEnds * members.size()))) return;

  std::vector<VertexId> linked;
  matcher.for_each_link(fringe, rest,
                        [&](Matcher::Match link) { linked.push_back(fringe[link.list]); });
  if (static_cast<double>(linked.size()) <= tuning.least_contrast * by_chance) return;
  sort_unique(linked);
  if (static_cast<double>(linked.size()) <= kLeastGrowth * static_cast<double>(members.size()))
    return;
  linked.insert(linked.end(), members.begin(), members.end());
  add_community(linked, wider);
}

bool is_sparse(const Community& community) {
  // Above this density, an outsider that belongs nearly always has two links to it.
  constexpr double kSparse = 0.25;
  return community.size.value() != 0 &&
         community.usual_links() < kSparse * (community.size.value() - 1);
}

}  // namespace

bool has_sparse_communities(const Model& model) {
  double all = 0;
  double sparse = 0;
  for (const Community& community : model.communities) {
    all += community.size.value();
    sparse += is_sparse(community) ? community.size.value() : 0;
  }
  return sparse >= model.tuning.large_share * all;
}

Cover widened(const Model& model, const Graph& rest, const Context& context) {
  const Cover members = members_of(model, context);
  const std::size_t grain = even_grain(members.size(), 64);
  std::vector<Cover> parts(ceil_div(members.size(), grain));
  PerWorker<Matcher> matchers(context);
  for_chunks(context, members.size(), grain, [&](const Chunk& chunk) {
    for (CommunityId id = chunk.begin; id < chunk.end; ++id) {
      if (is_sparse(model.communities[id]))
        widen(members[id], rest, model.tuning, matchers.get(chunk), parts[chunk.index]);
    }
  });
  return concatenate(context, std::move(parts));
}

// A vertex that is in a seed already starts none, or each community would get one for every member.
Cover short_cycles(const Model& model, const Graph& rest, std::uint64_t key,
                   const Context& context) {
  const std::size_t grain = even_grain(rest.vertex_count() / kWaves, 256);
  const bool takes_cycles = has_sparse_communities(model);
  std::vector<bool> is_taken(rest.vertex_count());
  PerWorker<Matcher> matchers(context);
  Cover seeds;
  for (const auto wave : deal_into_waves(rest.vertex_count(), key, context)) {
    std::vector<Cover> parts(ceil_div(wave.size(), grain));
    for_chunks(context, wave.size(), grain, [&](const Chunk& chunk) {
      std::vector<VertexId> seed;
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
        seed.clear();
        if (!is_taken[wave[i]]) triangles_at(rest, wave[i], key, matchers.get(chunk), seed);
        if (takes_cycles && seed.empty() && !is_taken[wave[i]] && model.sets[wave[i]].empty())
          cycles_at(rest, wave[i], matchers.get(chunk), seed);
        parts[chunk.index].push_back(seed);
      }
    });
    for (std::size_t i = 0; i < wave.size(); ++i) {
      const std::span<const VertexId> seed = parts[i / grain][i % grain];
      if (seed.empty() || is_taken[wave[i]]) continue;
      for (const VertexId member : seed) is_taken[member] = true;
      seeds.push_back(seed);
    }
  }
  return seeds;
}

}  // namespace pcma
