#include "refine/refine.hpp"

#include <numeric>

#include "core/parameters.hpp"
#include "core/sort.hpp"
#include "graph/cover.hpp"
#include "refine/fit.hpp"
#include "select/select.hpp"

namespace pcma {
namespace {

// Chance would give a set as surprising in under one graph in ten.
constexpr double kMinCredibility = 1;

constexpr std::uint32_t kMaxSeedDegree = 1000;

void add_strongest_first(const Communities& seeds, ModelFit& fit, const Context& context) {
  std::vector<std::uint32_t> order(seeds.size());
  std::iota(order.begin(), order.end(), 0);
  sort_in_parallel(context, order, std::greater{}, [&](auto i) { return seeds.partial_counts[i]; });
  fit.add(order.size(), [&](std::size_t i, ModelFit::Entry& entry, const Chunk& /*chunk*/) {
    entry.seed = order[i];
    for (const VertexId vertex : seeds.members[order[i]]) entry.fit.members.push_back({vertex, 1});
  });
}

/// `ego` and the neighbours that it has triangles with, or no one.
std::vector<Member> triangles_at(const Graph& graph, VertexId ego, Matcher& matcher) {
  if (graph.degree(ego) > kMaxSeedDegree) return {};
  std::vector<Member> neighbours;
  for (const VertexId vertex : graph.neighbours(ego)) neighbours.push_back({vertex, 0});
  matcher.for_each_link(graph.neighbours(ego), graph,
                        [&](Matcher::Match link) { neighbours[link.list].strength = 1; });
  std::erase_if(neighbours, [](Member member) { return member.strength == 0; });
  if (!neighbours.empty())
    neighbours.insert(std::ranges::lower_bound(neighbours, ego, {}, &Member::vertex), {ego, 1});
  return neighbours;
}

void add_unexplained(const Graph& graph, ModelFit& fit, const Context& context) {
  const auto egos = indices_where(context, graph.vertex_count(), [&](VertexId v) {
    return graph.degree(v) >= 2 && !fit.is_explained(v);
  });
  PerWorker<Matcher> matchers(context);
  fit.add(egos.size(), [&](std::size_t i, ModelFit::Entry& entry, const Chunk& chunk) {
    if (!fit.is_explained(egos[i]))
      entry.fit.members = triangles_at(graph, egos[i], matchers.get(chunk));
  });
}

// Where each community is a large part of the graph, none can pay for itself against all the rest,
// but a division of the whole can. A graph that does not divide is one community if most of its
// pairs are linked. Sparse graphs have small cuts by chance, so most vertices must be in triangles.
std::vector<ModelFit::Entry> divide_whole_graph(const Graph& graph) {
  constexpr std::size_t kSampled = 200;
  constexpr std::uint64_t kMaxEdges = 1'000'000;
  std::vector<Member> linked;
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    if (graph.degree(vertex) != 0) linked.push_back({vertex, 1});
  }
  Matcher matcher;
  int majority = 0;
  for (std::size_t i = 0; i < linked.size(); i += ceil_div(linked.size(), kSampled)) {
    majority += triangles_at(graph, linked[i].vertex, matcher).empty() ? -1 : 1;
  }
  std::vector<std::vector<Member>> parts;
  if (majority > 0 && graph.edge_count() <= kMaxEdges) {
    LinkFinder finder(graph);
    parts = Divider(finder).divide(linked, linked.size() <= kSampled ? 16 : 2);
  }
  if (parts.empty() && linked.size() >= kMinMembers &&
      4 * graph.edge_count() > linked.size() * (linked.size() - 1))
    parts.push_back(linked);
  std::vector<ModelFit::Entry> entries;
  for (auto& part : parts) entries.push_back({{std::move(part)}});
  return entries;
}

/// `entries`, each with the evidence of the seed that it grew from.
Communities with_evidence(const std::vector<ModelFit::Entry>& entries, const Communities& seeds,
                          const Context& context) {
  Communities found;
  found.members = make_rows<VertexId>(
      context, entries.size(), [&](auto i) { return entries[i].fit.members.size(); },
      [&](auto i, std::span<VertexId> row) {
        std::ranges::transform(entries[i].fit.members, row.begin(), &Member::vertex);
      });
  found.scores = shaped_like<std::uint32_t>(found.members);
  found.partial_counts.resize(entries.size());
  found.cohesion.resize(entries.size());
  for_each_index(context, entries.size(), [&](std::size_t i) {
    std::ranges::fill(found.scores[i], 0);
    const std::uint32_t seed = entries[i].seed;
    if (seed == ModelFit::kNoSeed) return;
    found.partial_counts[i] = seeds.partial_counts[seed];
    found.cohesion[i] = seeds.cohesion[seed];
    copy_scores(seeds.members[seed], seeds.scores[seed], found.members[i], found.scores[i]);
  });
  return found;
}

}  // namespace

Communities refine(const Graph& graph, const Communities& seeds, const RefineOptions& options,
                   const RefineMoves& moves, const Context& context) {
  if (options.passes == 0) return seeds;
  const Context refining = during(context, "refining");
  ModelFit fit(graph, refining);
  add_strongest_first(seeds, fit, refining);
  for (std::uint32_t pass = 1; pass <= options.passes; ++pass) {
    const bool is_last = pass == options.passes && pass > 1;
    if (moves.divide && !is_last) fit.divide();
    fit.refit(is_last && pass > 2);

    if (moves.seed_unexplained && pass == 1) add_unexplained(graph, fit, refining);
  }

  if (moves.trim) fit.trim();
  const double floor = moves.require_credibility ? kMinCredibility : 0;
  Communities found = select(graph, with_evidence(fit.entries(), seeds, refining),
                             {.min_credibility = floor}, refining);
  if (found.size() != 0 || !moves.divide) return found;
  return select(graph, with_evidence(divide_whole_graph(graph), seeds, refining), {}, refining);
}

Communities refine(const Graph& graph, const Communities& seeds, const RefineOptions& options,
                   const Context& context) {
  validate(options);
  check_communities(graph, seeds, during(context, "refining"));
  return refine(graph, seeds, options, RefineMoves{}, context);
}

std::vector<Parameter> parameters_of(RefineOptions& options) {
  return {
      {"refine_passes", &options.passes,
       "Refits of every community against the graph; 0 is no refinement", 0, 100},
  };
}

}  // namespace pcma
