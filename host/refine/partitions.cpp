#include "refine/partitions.hpp"

#include "core/group.hpp"
#include "graph/cover.hpp"
#include "graph/storage.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// The ladder starts where a group of about this many ordinary vertices can form, or on a large
// graph as many as a vertex has links,
constexpr double kFinestGroup = 10;
// and ends one rung past modularity's own resolution, which can still cut one half in two.
constexpr double kCoarsestResolution = 0.5;
// Levels may be coarser than any default would be.
constexpr double kTopResolution = 0.125;

// The first rungs of a large graph are pairs and triples, which never gain, so they are not mended.
constexpr std::size_t kHopelessRungs = 2;
constexpr double kHopelessResolution = 128;

// Seeds come from this many rungs below the best,
constexpr std::ptrdiff_t kFinerRungs = 2;
// unless those have less than this share of its gain. They are then arbitrary pieces of its groups.
constexpr double kLeastSeedGain = 0.25;

GradeCounts count_grades(const WeighedGraph& weighed, const Grouping& groups,
                         const Context& context) {
  const Graph& graph = weighed.graph();
  const Grades& grades = weighed.weighting().grades();
  PerWorker<GradeCounts> parts(context);
  for_chunks(context, grades.differ() ? groups.size() : 0, 2048, [&](const Chunk& chunk) {
    GradeCounts& counts = parts.get(chunk);
    for (VertexId vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      const std::uint8_t* grade = grades.of_arcs() + graph.offsets()[vertex];
      for (const VertexId other : graph.neighbours(vertex))
        counts.add(*grade++, groups[other] == groups[vertex]);
    }
  });
  GradeCounts counts;
  parts.for_each([&](const GradeCounts& part) { counts += part; });
  return counts;
}

/// Above this, no link is worth keeping. It is low if all have a hub at one end.
double resolution_of_first_pair(const Graph& graph, const Context& context) {
  const std::size_t grain = even_grain(graph.vertex_count(), 4096);
  std::vector<double> least(ceil_div(graph.vertex_count(), grain));
  for_chunks(context, graph.vertex_count(), grain, [&](const Chunk& chunk) {
    double own = HUGE_VAL;
    for (VertexId vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      // A link is met at its end of lower degree too, where the product is at least this square.
      const double degree = graph.degree(vertex);
      if (degree * degree >= own) continue;
      for (const VertexId other : graph.neighbours(vertex))
        own = std::min(own, degree * graph.degree(other));
    }
    least[chunk.index] = own;
  });
  return 2.0 * graph.edge_count() / std::ranges::min(least);
}

double finest_resolution(const WeighedGraph& weighed, const Context& context) {
  const Graph& graph = weighed.graph();
  const auto vertices =
      count_where(context, graph.vertex_count(), [&](VertexId v) { return graph.degree(v) != 0; });
  if (vertices == 0) return 0;
  const double degree = 2.0 * graph.edge_count() / static_cast<double>(vertices);
  const double finest = std::max(kFinestGroup, graph.edge_count() > kEdgesForThrift ? degree : 0);
  double resolution = static_cast<double>(vertices) / finest;
  if (weighed.weighting().is_flat())
    resolution = std::min(resolution, resolution_of_first_pair(graph, context));
  return std::ldexp(1, std::max(1, std::ilogb(resolution)));
}

}  // namespace

Partition rated(const WeighedGraph& weighed, Grouping groups, double resolution,
                const Tuning& tuning, const Context& context) {
  const Graph& graph = weighed.graph();
  const std::size_t count = groups.size();
  Buffer<std::uint32_t> inner_links(count);
  for_each_index(context, count, [&](VertexId vertex) {
    inner_links[vertex] = std::ranges::count(graph.neighbours(vertex), groups[vertex],
                                             [&](VertexId other) { return groups[other]; });
  });
  struct Group {
    double size, volume, squares, inner_ends;
  };
  std::vector<Group> sums(count, Group{});
  double vertices = 0;
  for (VertexId vertex = 0; vertex < count; ++vertex) {
    const double degree = graph.degree(vertex);
    if (degree == 0) continue;
    Group& group = sums[groups[vertex]];
    group = {group.size + 1, group.volume + degree, group.squares + degree * degree,
             group.inner_ends + inner_links[vertex]};
    ++vertices;
  }

  const double from_weights = evidence_of_grades(count_grades(weighed, groups, context));
  Partition partition{std::move(groups), from_weights, 0, 0, resolution};
  const double all_ends = 2.0 * graph.edge_count();
  double outer_ends = all_ends;
  double outer_by_chance = all_ends;
  for (const auto [size, volume, squares, inner_ends] : sums) {
    if (size == 0) continue;
    const double by_chance = (volume * volume - squares) / all_ends;
    partition.gain += log_ratio_term(inner_ends, by_chance) / 2 - size * std::log(vertices / size);
    partition.count += size >= kMinMembers ? 1 : 0;
    partition.coverage += size >= kMinMembers ? size / vertices : 0;
    outer_ends -= inner_ends;
    outer_by_chance -= by_chance;
  }
  partition.gain += log_ratio_term(outer_ends, outer_by_chance) / 2;
  // The last group is whoever is left.
  partition.gain -= tuning.community_price * (static_cast<double>(partition.count) - 1);
  if (partition.count < 2) partition.gain = 0;
  return partition;
}

Ladder::Ladder(const WeighedGraph& graph, const Tuning& tuning, std::uint64_t run,
               const Context& context)
    : graph_(graph),
      tuning_(tuning),
      context_(context),
      louvain_(graph, run, context),
      resolution_(finest_resolution(graph, context)) {}

bool Ladder::climb() {
  if (resolution_ < kCoarsestResolution) return false;
  climb_to(rungs_.size() + 1);
  return true;
}

void Ladder::climb_to(std::size_t height, std::size_t first_mended) {
  while (rungs_.size() < height && resolution_ >= kTopResolution) {
    const bool is_hopeless = rungs_.size() < first_mended ||
                             (rungs_.size() < kHopelessRungs && resolution_ >= kHopelessResolution);
    const int passes = is_hopeless                                                    ? 0
                       : is_hurried_ && graph_.graph().edge_count() > kEdgesForThrift ? 1
                                                                                      : kMostPasses;
    rungs_.push_back(
        rated(graph_, louvain_.coarsen(resolution_, passes), resolution_, tuning_, context_));
    resolution_ /= 2;
  }
}

Cover members_by_group(const Grouping& groups, const Context& context) {
  return group_by_key<VertexId>(context, groups.size(), groups.size(),
                                [&](VertexId vertex, auto emit) { emit(groups[vertex], vertex); });
}

Cover as_cover(const Grouping& groups, const Context& context) {
  const Cover all = members_by_group(groups, context);
  const auto kept =
      indices_where(context, all.size(), [&](auto i) { return all[i].size() >= kMinMembers; });
  return pick(all, kept, context);
}

Cover seeds_from(const Ladder& ladder, const Context& context) {
  const auto& rungs = ladder.rungs();
  const auto best = std::ranges::max_element(rungs, {}, &Partition::gain);
  if (best == rungs.end() || best->gain <= 0) return {};
  auto finer = best - std::min(best - rungs.begin(), kFinerRungs);
  while (finer->gain < kLeastSeedGain * best->gain) ++finer;
  return as_cover(finer->groups, context);
}

Cover seeds_among_uncovered(const Model& model, RefineBackend& backend, const Context& context) {
  const auto is_uncovered = [&](VertexId vertex) { return model.sets[vertex].empty(); };
  const auto vertices = indices_where(context, model.graph.vertex_count(), is_uncovered);
  const auto places = running_sums(context, model.graph.vertex_count(),
                                   [&](VertexId v) { return is_uncovered(v) ? 1 : 0; });
  const auto size_of = [&](std::size_t i) {
    return std::ranges::count_if(model.firm.neighbours(vertices[i]), is_uncovered);
  };
  const auto fill = [&](std::size_t i, std::span<VertexId> row) {
    auto next = row.begin();
    for (const VertexId other : model.firm.neighbours(vertices[i])) {
      if (is_uncovered(other)) *next++ = places[other];
    }
  };
  const Graph among = adopt_graph(make_rows<VertexId>(context, vertices.size(), size_of, fill), {});
  Ladder ladder({among, Weighting(), context, backend}, model.tuning, 0, context);
  while (ladder.climb()) {
  }
  Cover seeds = seeds_from(ladder, context);
  const bool divides = !seeds.empty();
  if (!divides && !ladder.rungs().empty()) seeds = as_cover(ladder.rungs().back().groups, context);
  for (VertexId& member : seeds.values()) member = vertices[member];
  if (divides) return seeds;

  // What does not divide may still be a community of the whole graph, if it keeps to itself.
  const auto edges = count_edges(model.firm, seeds, context);
  const auto kept = indices_where(context, seeds.size(),
                                  [&](auto i) { return 2 * edges[i].inner > edges[i].outer; });
  return pick(seeds, kept, context);
}

}  // namespace pcma
