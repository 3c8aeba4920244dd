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

/// Where a vertex is at three scales, from fine to coarse.
struct Address {
  std::uint32_t part;
  std::uint32_t group;
  std::uint32_t whole;
};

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

/// Tests a scale between two others. Null stands for single vertices as the finer, and for the
/// whole graph as the coarser.
class LevelTest {
 public:
  LevelTest(const WeighedGraph& graph, const Context& context)
      : weighed_(graph), graph_(graph.graph()), context_(context) {}

  double gain(const Scale* finer, const Scale* tried, const Scale* coarser) {
    const auto [place, is_new] = known_.try_emplace({finer, tried, coarser});
    if (!is_new) return place->second;
    if (finer != nullptr && finer->communities_of != nullptr && is_explained_.empty())
      weigh_overlaps(*finer);
    const auto addresses = addresses_of(finer, *tried, coarser);
    return place->second = gain_of(addresses, finer != nullptr && finer->communities_of != nullptr);
  }

 private:
  // A vertex that two parts share has many links to each, but is only one tie between them.
  void weigh_overlaps(const Scale& scale) {
    is_explained_ = explained_arcs(graph_, *scale.communities_of, scale.count, context_);
    explained_worth_ = static_cast<float>(scale.communities_of->values().size()) /
                       static_cast<float>(std::ranges::count(is_explained_, 1) + 1);
  }

  // A part goes as one to the group that has most of it. Vertices that are in no part could go
  // anywhere that suits their few links, so they have no say.
  Buffer<Address> addresses_of(const Scale* finer, const Scale& tried, const Scale* coarser) const {
    const Grouping& groups = *tried.groups;
    Buffer<Address> addresses(groups.size());
    for_each_index(context_, groups.size(), [&](VertexId v) {
      addresses[v] = {finer == nullptr && graph_.degree(v) != 0 ? v : kLeftOut, groups[v],
                      coarser == nullptr ? 0 : (*coarser->groups)[v]};
    });
    if (finer == nullptr) return addresses;
    const Cover parts = as_cover(*finer->groups, context_);
    PerWorker<Tally<std::uint32_t>> tallies(context_);
    for_chunks(context_, parts.size(), 256, [&](const Chunk& chunk) {
      Tally<std::uint32_t>& votes = tallies.get(chunk);
      for (std::uint32_t part = chunk.begin; part < chunk.end; ++part) {
        const auto most_common = [&](std::uint32_t Address::* field) {
          votes.reset(groups.size());
          for (const VertexId member : parts[part]) ++votes[addresses[member].*field];
          return std::ranges::max(votes.rows(), {}, [](const auto& row) { return row.sum; }).key;
        };
        const Address common{part, most_common(&Address::group), most_common(&Address::whole)};
        for (const VertexId member : parts[part]) addresses[member] = common;
      }
    });
    return addresses;
  }

  /// For each vertex, its links within its whole and out of its part, and those of them within its
  /// group.
  Buffer<std::array<float, 2>> count_links(const Buffer<Address>& addresses,
                                           bool parts_overlap) const {
    const Weighting& weighting = weighed_.weighting();
    const Grades& grades = weighting.grades();
    Buffer<std::array<float, 2>> links(addresses.size());
    for_each_index(context_, links.size(), [&](VertexId vertex) {
      const Address own = addresses[vertex];
      float all = 0;
      float held = 0;
      for (std::uint64_t arc = graph_.offsets()[vertex];
           own.part != kLeftOut && arc < graph_.offsets()[vertex + 1]; ++arc) {
        const Address other = addresses[graph_.adjacency()[arc]];
        if (other.part == own.part || other.part == kLeftOut || other.whole != own.whole) continue;
        float worth = grades.differ() ? weighting.worth(grades.of_arcs()[arc]) : 1;
        if (parts_overlap && is_explained_[arc] != 0) worth *= explained_worth_;
        all += worth;
        held += other.group == own.group ? worth : 0;
      }
      links[vertex] = {all, held};
    });
    return links;
  }

  double gain_of(const Buffer<Address>& addresses, bool parts_overlap) const {
    const auto links = count_links(addresses, parts_overlap);
    std::vector<double> parts(addresses.size());
    std::vector<double> groups(addresses.size());
    std::vector<double> wholes(addresses.size());
    for (VertexId v = 0; v < addresses.size(); ++v) {
      const auto [part, group, whole] = addresses[v];
      if (part == kLeftOut) continue;
      for (double* ends : {&parts[part], &groups[group], &wholes[whole]}) *ends += links[v][0];
    }

    // By chance, a link leads to any end in its whole that is outside its own part.
    double all = 0;
    double held = 0;
    double all_chances = 0;
    double held_chances = 0;
    double noise = 0;
    for (VertexId v = 0; v < addresses.size(); ++v) {
      if (links[v][0] == 0) continue;
      const double part = parts[addresses[v].part];
      const double whole = wholes[addresses[v].whole];
      const double in_group = std::min(groups[addresses[v].group], whole);
      const double share = links[v][0] / whole;
      all += links[v][0];
      held += links[v][1];
      all_chances += share * (whole - part);
      held_chances += share * (in_group - part);
      noise += links[v][0] / std::sqrt(part);
    }
    const double expected = all * held_chances / all_chances;
    return all_chances > 0 ? held - expected - kNoise * noise : 0;
  }

  const WeighedGraph& weighed_;
  const Graph& graph_;
  const Context& context_;
  float explained_worth_ = 0;
  Buffer<std::uint8_t> is_explained_;  // By the one scale that overlaps.
  std::map<std::array<const Scale*, 3>, double> known_;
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
