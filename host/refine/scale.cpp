#include "refine/scale.hpp"

#include "core/group.hpp"
#include "graph/cover.hpp"
#include "refine/overlaps.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// Runs of the ladder: at least two, to compare, and more while they are cheap, since on a small
// graph one run is mostly luck.
constexpr std::uint64_t kMostRuns = 12;
constexpr std::uint64_t kEdgesForRuns = 200'000;

// To leave a vertex out is half as unclear as to blur it.
double merit_of(double gain, double clarity, double coverage, std::size_t count,
                const Tuning& tuning) {
  return gain * std::pow(clarity * std::sqrt(coverage), tuning.clarity_power) *
         std::pow(static_cast<double>(count), tuning.detail_power);
}

double merit_of(const Partition& partition, double clarity, const Tuning& tuning) {
  return merit_of(partition.gain, clarity, partition.coverage, partition.count, tuning);
}

std::vector<CommunityId> one_scale(const Model& model, const Cover& members,
                                   const Context& context) {
  // A parent has most of a child's members, and at least twice as many.
  const auto communities_of = transpose(context, members, model.graph.vertex_count());
  std::vector<std::vector<CommunityId>> parents(members.size());
  for_each_overlap(
      members, [&](auto c, auto i) { return communities_of[members[c][i]]; }, context,
      [&](CommunityId c, auto overlaps) {
        for (const auto& [other, shared] : overlaps) {
          if (2 * shared > members[c].size() && members[other].size() >= 2 * members[c].size())
            parents[c].push_back(other);
        }
      });
  std::vector<double> links_in_children(members.size());
  for (CommunityId c = 0; c < members.size(); ++c) {
    for (const CommunityId parent : parents[c])
      links_in_children[parent] += model.communities[c].links.value();
  }
  const auto beats_children = [&](CommunityId c) {
    return model.communities[c].links.value() >= links_in_children[c];
  };
  std::vector<CommunityId> shown;
  for (CommunityId c = 0; c < members.size(); ++c) {
    if (members[c].size() >= kMinMembers && beats_children(c) &&
        std::ranges::none_of(parents[c], beats_children))
      shown.push_back(c);
  }
  return shown;
}

double blur_of(const Graph& graph, const Cover& cover, const Ragged<std::uint32_t>& communities_of,
               const Context& context) {
  const auto links = count_inner_links(graph, cover, context);
  std::atomic<std::size_t> blurred = 0;
  const auto unless_linked_to_all = [&](std::uint32_t c, std::size_t i) {
    return links[c][i] + 1 < cover[c].size() ? communities_of[cover[c][i]]
                                             : std::span<const std::uint32_t>();
  };
  for_each_overlap(cover, unless_linked_to_all, context, [&](std::uint32_t c, auto overlaps) {
    std::size_t most = 0;
    std::size_t second = 0;
    for (const auto& [other, shared] : overlaps) {
      if (other == c) continue;
      second = std::max(second, std::min(most, shared));
      most = std::max(most, shared);
    }
    blurred += second;
  });
  return static_cast<double>(blurred) / static_cast<double>(cover.values().size());
}

/// Over the members of `a`, the mean Jaccard index of their group with the nearest in `b`.
double repeated_share(const Grouping& a, const Grouping& b, const Context& context) {
  std::vector<std::uint32_t> sizes(b.size());
  for (const std::uint32_t group : b) ++sizes[group];
  const Cover groups = as_cover(a, context);
  Tally<double> shared;
  double sum = 0;
  for (const auto members : groups) {
    shared.reset(b.size());
    for (const VertexId member : members) ++shared[b[member]];
    const auto size = static_cast<double>(members.size());
    double nearest = 0;
    for (const auto& [other, both] : shared.rows())
      nearest = std::max(nearest, both / (size + sizes[other] - both));
    sum += size * nearest;
  }
  return groups.empty() ? 0 : sum / static_cast<double>(groups.values().size());
}

}  // namespace

Answer answer_of(const Model& model, const Context& context) {
  const Graph& graph = model.graph;
  const Cover all = members_of(model, context);
  Answer answer{{}, one_scale(model, all, context), 0, 1};
  if (answer.ids.empty()) return answer;
  answer.members = pick(all, answer.ids, context);
  const auto communities_of = transpose(context, answer.members, graph.vertex_count());
  answer.blur = blur_of(graph, answer.members, communities_of, context);

  double covered = 0;
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    if (communities_of[vertex].empty()) continue;
    covered += 1 / model.vertices;
    answer.uncovered_ends -= graph.degree(vertex) / (2.0 * graph.edge_count());
  }
  // To be fair to a partition, those who are left out are named as one more group. And the model
  // has far more freedom to fit noise, so it gives up three standard errors, of about a nat an
  // edge.
  const double gain = total_gain(model) + model.vertices * log_ratio_term(1 - covered, 1) -
                      3 * std::sqrt(static_cast<double>(graph.edge_count()));
  // A little overlap is ordinary, but one that shares a third with each of two has little border.
  const double clarity = std::exp(-std::pow(3 * answer.blur, 2));
  answer.merit = merit_of(std::max(0.0, gain), clarity, covered, answer.ids.size(), model.tuning);
  return answer;
}

Ladder first_ladder(const Model& model, double merit, const Context& context) {
  const auto is_past_its_best = [&](const Ladder& ladder) {
    if (ladder.size() < 2) return false;
    const Partition& last = ladder.back();
    return last.gain > 0 && last.gain < ladder[ladder.size() - 2].gain &&
           merit_of(last, 1, model.tuning) < merit;
  };
  return climb_ladder(model.graph, model.tuning, 0, is_past_its_best, context);
}

std::optional<Grouping> clearer_partition(const Model& model, Ladder first, double merit,
                                          const Context& context) {
  const auto could_win = [&](const Partition& partition) {
    return merit_of(partition, 1, model.tuning) > merit;
  };
  const std::uint64_t runs = std::min(kMostRuns, kEdgesForRuns / (2 * model.graph.edge_count()));
  while (runs < 2 && !first.empty() && !could_win(first.back())) first.pop_back();
  if (first.empty()) return {};
  const auto is_as_high = [rungs = first.size()](const Ladder& so_far) {
    return so_far.size() == rungs;
  };
  std::vector<Ladder> ladders;
  ladders.push_back(std::move(first));
  while (ladders.size() < std::max<std::uint64_t>(2, runs))
    ladders.push_back(climb_ladder(model.graph, model.tuning, ladders.size(), is_as_high, context));

  std::optional<Grouping> clearest;
  for (std::size_t rung = 0; rung < ladders[0].size(); ++rung) {
    const Partition& best = std::ranges::max_element(ladders, {}, [&](const Ladder& ladder) {
                              return ladder[rung].gain;
                            })->at(rung);
    if (!could_win(best)) continue;
    double repeated = 0;
    for (const Ladder& ladder : ladders) {
      if (&ladder[rung] == &best) continue;
      repeated += repeated_share(best.groups, ladder[rung].groups, context) +
                  repeated_share(ladder[rung].groups, best.groups, context);
    }
    const double clarity = repeated / (2.0 * static_cast<double>(ladders.size() - 1));
    const double own = merit_of(best, clarity, model.tuning);
    if (own <= merit) continue;
    merit = own;
    clearest = best.groups;
  }
  return clearest;
}

}  // namespace pcma
