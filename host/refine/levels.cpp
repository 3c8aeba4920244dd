#include "refine/levels.hpp"

#include <map>
#include <set>

#include "core/tally.hpp"
#include "refine/partitions.hpp"
#include "refine/sets.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// A runner-up whose number of communities is within this factor is the same scale over again.
constexpr double kLeastStep = 1.2;

// Grouping the parts of a random graph keeps about √d more of a part's d links inside than chance
// would, at the very best. Louvain's method reaches a little less.
constexpr double kNoise = 0.85;

constexpr std::uint32_t kLeftOut = ~std::uint32_t{0};

/// For each arc, whether its ends share a community.
Buffer<std::uint8_t> explained_arcs(const Graph& graph, const Ragged<std::uint32_t>& communities_of,
                                    std::size_t count, const Context& context) {
  Buffer<std::uint8_t> is_explained(graph.adjacency().size());
  PerWorker<std::vector<std::uint8_t>> marks(context);
  for_chunks(context, graph.vertex_count(), 1024, [&](const Chunk& chunk) {
    std::vector<std::uint8_t>& is_own = marks.get(chunk, count);
    for (VertexId vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      std::uint64_t arc = graph.offsets()[vertex];
      for (const std::uint32_t c : communities_of[vertex]) is_own[c] = 1;
      for (const VertexId other : graph.neighbours(vertex))
        is_explained[arc++] = std::ranges::any_of(communities_of[other],
                                                  [&](std::uint32_t c) { return is_own[c] != 0; });
      for (const std::uint32_t c : communities_of[vertex]) is_own[c] = 0;
    }
  });
  return is_explained;
}

/// The communities of a finer scale, and how they are tied to each other. Vertices that are in none
/// could go anywhere that suits their few links, so they have no say.
struct Parts {
  Cover members;
  Ragged<Link> ties;
};

/// Null stands for single vertices.
Parts parts_of(const Scale* scale, const WeighedGraph& weighed, const Context& context) {
  const Graph& graph = weighed.graph();
  const Grades& grades = weighed.weighting().grades();
  const auto alone = [](VertexId vertex, std::span<VertexId> row) { row[0] = vertex; };
  Cover members =
      scale != nullptr
          ? as_cover(*scale->groups, context)
          : make_rows<VertexId>(context, graph.vertex_count(), [](VertexId) { return 1; }, alone);
  Grouping part_of(graph.vertex_count(), kLeftOut);
  for_each_index(context, members.size(), [&](std::uint32_t part) {
    for (const VertexId member : members[part]) part_of[member] = part;
  });

  // A vertex that two parts share has many links to each, but is only one tie between them.
  const bool overlaps = scale != nullptr && scale->communities_of != nullptr;
  const auto is_explained =
      overlaps ? explained_arcs(graph, *scale->communities_of, scale->count, context)
               : Buffer<std::uint8_t>();
  const float explained_worth =
      static_cast<float>(overlaps ? scale->communities_of->values().size() : 0) /
      static_cast<float>(std::ranges::count(is_explained, 1) + 1);

  const std::size_t grain = ceil_div(members.size() + 1, 256);
  std::vector<Ragged<Link>> ties(ceil_div(members.size(), grain));
  PerWorker<Tally<float>> tallies(context);
  for_chunks(context, members.size(), grain, [&](const Chunk& chunk) {
    Tally<float>& worths = tallies.get(chunk);
    std::vector<Link> row;
    for (std::uint32_t part = chunk.begin; part < chunk.end; ++part) {
      worths.reset(members.size());
      for (const VertexId member : members[part]) {
        for (std::uint64_t arc = graph.offsets()[member]; arc < graph.offsets()[member + 1];
             ++arc) {
          const std::uint32_t other = part_of[graph.adjacency()[arc]];
          if (other == part || other == kLeftOut) continue;
          worths[other] +=
              (grades.differ() ? weighed.weighting().worth(grades.of_arcs()[arc]) : 1) *
              (overlaps && is_explained[arc] != 0 ? explained_worth : 1);
        }
      }
      row.clear();
      for (const auto [other, worth] : worths.rows()) row.push_back({other, worth});
      ties[chunk.index].push_back(row);
    }
  });
  return {std::move(members), concatenate(context, std::move(ties))};
}

/// For each part, the group of `scale` that has most of it. Null stands for the whole graph.
Grouping homes_of(const Parts& parts, const Scale* scale, const Context& context) {
  Grouping homes(parts.members.size(), 0);
  if (scale == nullptr) return homes;
  // Boyer and Moore's vote finds a majority. Without one, any of the larger shares will do.
  for_each_index(context, homes.size(), [&](std::size_t part) {
    std::size_t lead = 0;
    for (const VertexId member : parts.members[part]) {
      if (lead == 0) homes[part] = (*scale->groups)[member];
      lead = homes[part] == (*scale->groups)[member] ? lead + 1 : lead - 1;
    }
  });
  renumber(homes);
  return homes;
}

/// Of the ties within the groups of `coarser`, how many more `tried` holds than a random graph's
/// best grouping would.
double excess_ties(const Parts& parts, const Scale& tried, const Scale* coarser,
                   const Context& context) {
  const Grouping groups = homes_of(parts, &tried, context);
  const Grouping wholes = homes_of(parts, coarser, context);
  struct Ties {
    double all;
    double held;
  };
  Buffer<Ties> ties(groups.size());
  for_each_index(context, ties.size(), [&](std::size_t part) {
    Ties own = {};
    for (const auto [other, worth] : parts.ties[part]) {
      const float counted = wholes[other] == wholes[part] ? worth : 0;
      own = {own.all + counted, own.held + (groups[other] == groups[part] ? counted : 0)};
    }
    ties[part] = own;
  });
  std::vector<double> in_groups(ties.size());
  std::vector<double> in_wholes(ties.size());
  for (std::size_t part = 0; part < ties.size(); ++part) {
    in_groups[groups[part]] += ties[part].all;
    in_wholes[wholes[part]] += ties[part].all;
  }

  // By chance, a tie leads to any end in its whole that is outside its own part.
  Ties seen = {};
  Ties chances = {};
  double noise = 0;
  for (std::size_t part = 0; part < ties.size(); ++part) {
    const auto [all, held] = ties[part];
    if (all == 0) continue;
    const double whole = in_wholes[wholes[part]];
    seen = {seen.all + all, seen.held + held};
    chances.all += all / whole * (whole - all);
    chances.held += all / whole * (std::min(in_groups[groups[part]], whole) - all);
    noise += std::sqrt(all);
  }
  return chances.all > 0 ? seen.held - seen.all * chances.held / chances.all - kNoise * noise : 0;
}

/// Tests a scale between two others, and remembers what it has worked out.
class LevelTest {
 public:
  LevelTest(const WeighedGraph& graph, const Context& context) : graph_(graph), context_(context) {}

  double gain(const Scale* finer, const Scale* tried, const Scale* coarser) {
    const auto [place, is_new] = gains_.try_emplace({finer, tried, coarser});
    if (!is_new) return place->second;
    if (!parts_.contains(finer)) parts_[finer] = parts_of(finer, graph_, context_);
    return place->second = excess_ties(parts_[finer], *tried, coarser, context_);
  }

 private:
  const WeighedGraph& graph_;
  const Context& context_;
  std::map<const Scale*, Parts> parts_;
  std::map<std::array<const Scale*, 3>, double> gains_;
};

}  // namespace

std::vector<const Scale*> supported_scales(const WeighedGraph& graph, std::span<const Scale> scales,
                                           const Scale& chosen, const Scale* runner_up,
                                           const Context& context) {
  LevelTest test(graph, context);
  std::vector<const Scale*> chain = {nullptr, &chosen, nullptr};
  const auto is_finer = [&](const Scale* a, const Scale* b, double step = 1) {
    return a == nullptr || b == nullptr ||
           static_cast<double>(a->count) > step * static_cast<double>(b->count);
  };
  if (runner_up != nullptr && is_finer(runner_up, &chosen, kLeastStep))
    chain.insert(chain.begin() + 1, runner_up);
  if (runner_up != nullptr && is_finer(&chosen, runner_up, kLeastStep))
    chain.insert(chain.begin() + 2, runner_up);
  std::set<const Scale*> taken;
  while (chain.size() < kMostLevels + 2) {
    struct {
      double gain = 0;
      const Scale* scale = nullptr;
      std::size_t place = 0;
    } best;
    for (std::size_t place = 1; place < chain.size(); ++place) {
      for (const Scale& scale : scales) {
        if (taken.contains(&scale) || !is_finer(chain[place - 1], &scale) ||
            !is_finer(&scale, chain[place]))
          continue;
        if (const double gain = test.gain(chain[place - 1], &scale, chain[place]); gain > best.gain)
          best = {gain, &scale, place};
      }
    }
    if (best.scale == nullptr) break;
    chain.insert(chain.begin() + static_cast<std::ptrdiff_t>(best.place), best.scale);
    taken.insert(best.scale);

    // A compromise between two true levels gains most at first, and nothing once both are there.
    for (std::size_t place = chain.size() - 2; place != 0; --place) {
      if (chain[place] != &chosen && chain[place] != runner_up &&
          test.gain(chain[place - 1], chain[place], chain[place + 1]) <= 0)
        chain.erase(chain.begin() + static_cast<std::ptrdiff_t>(place));
    }
  }
  return {chain.begin() + 1, chain.end() - 1};
}

Grouping main_communities(const Graph& graph, const Ragged<std::uint32_t>& communities_of,
                          std::size_t count, const Context& context) {
  Grouping groups(graph.vertex_count());
  PerWorker<Tally<std::uint32_t>> tallies(context);
  for_chunks(context, groups.size(), 1024, [&](const Chunk& chunk) {
    Tally<std::uint32_t>& links = tallies.get(chunk);
    for (VertexId vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      const auto own = communities_of[vertex];
      groups[vertex] = own.empty() ? count + vertex : own.front();
      if (own.size() < 2) continue;
      links.reset(count);
      for (const VertexId other : graph.neighbours(vertex)) {
        for (const std::uint32_t community : unless_crowded(communities_of[other]))
          ++links[community];
      }
      groups[vertex] =
          std::ranges::max(own, {}, [&](std::uint32_t community) { return links[community]; });
    }
  });
  renumber(groups);
  return groups;
}

Cover of_its_own_scale(const Cover& cover, const Context& context) {
  constexpr double kSmallest = 0.02;
  double squares = 0;
  for (const auto members : cover) squares += std::pow(members.size(), 2);
  const double usual = squares / static_cast<double>(cover.values().size());
  return pick(cover,
              indices_where(context, cover.size(),
                            [&](auto c) {
                              return static_cast<double>(cover[c].size()) >= kSmallest * usual;
                            }),
              context);
}

}  // namespace pcma
