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

// Partitions go by the weights, unless those without gain so many times as much.
constexpr double kClearlyMore = 1.1;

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
      members, [&](auto c, auto i) { return unless_crowded(communities_of[members[c][i]]); },
      context,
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

double blur_of(const Fit& fit, const Cover& cover, const Ragged<std::uint32_t>& communities_of,
               const Context& context) {
  const auto links = fit.inner_links(cover);
  std::atomic<std::size_t> blurred = 0;
  const auto unless_linked_to_all = [&](std::uint32_t c, std::size_t i) {
    return links[c][i] + 1 < cover[c].size() ? unless_crowded(communities_of[cover[c][i]])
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

Ladder first_ladder(const WeighedGraph& graph, const Tuning& tuning, std::optional<double> merit,
                    const Context& context) {
  Ladder ladder(graph, tuning, 0, context);
  if (!merit) ladder.hurry();
  const auto is_past_its_best = [&](const std::deque<Partition>& rungs) {
    if (rungs.size() < 2) return false;
    const Partition& last = rungs.back();
    return last.gain > 0 && last.gain < rungs[rungs.size() - 2].gain &&
           merit_of(last, 1, tuning) < merit.value_or(HUGE_VAL);
  };
  while (!is_past_its_best(ladder.rungs()) && ladder.climb()) {
  }
  return ladder;
}

double most_gain(const Ladder& ladder) {
  double most = 0;
  for (const Partition& rung : ladder.rungs()) most = std::max(most, rung.gain);
  return most;
}

}  // namespace

Answer answer_of(const Fit& fit, const Context& context) {
  const Model& model = fit.model();
  const Graph& graph = model.graph;
  const Cover all = members_of(model, context);
  Answer answer{{}, one_scale(model, all, context), 0, 1};
  if (answer.ids.empty()) return answer;
  answer.members = pick(all, answer.ids, context);
  const auto communities_of = transpose(context, answer.members, graph.vertex_count());
  answer.blur = blur_of(fit, answer.members, communities_of, context);

  double covered = 0;
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    if (communities_of[vertex].empty()) continue;
    covered += 1 / model.vertices;
    answer.uncovered_ends -= graph.degree(vertex) / (2.0 * graph.edge_count());
  }
  // To be fair to a partition, those who are left out are named as one more group. And the model
  // has far more freedom to fit noise, so it gives up three standard errors, of about a nat an
  // edge.
  const double gain =
      total_gain(model) + model.vertices * log_ratio_term(1 - covered, 1) -
      static_cast<double>(graph.edge_count()) * model.weighting.background_misfit() -
      3 * std::sqrt(static_cast<double>(graph.edge_count()));
  // A little overlap is ordinary, but one that shares a third with each of two has little border.
  const double clarity = std::exp(-std::pow(3 * answer.blur, 2));
  answer.merit = merit_of(std::max(0.0, gain), clarity, covered, answer.ids.size(), model.tuning);
  return answer;
}

Rivals::Rivals(const Model& model, std::optional<double> merit, RefineBackend& backend,
               const Context& context)
    : graph_(model.graph, model.weighting, context, backend),
      tuning_(model.tuning),
      context_(context) {
  ladders_.push_back(first_ladder(graph_, tuning_, merit, context_));
  if (model.weighting.is_flat()) return;

  // A model that has found little goes by its guess, and the weights may be mere noise.
  const WeighedGraph plain(model.graph, model.weighting.flattened(), context, backend);
  Ladder other = first_ladder(plain, tuning_, merit, context_);
  if (most_gain(other) <= kClearlyMore * most_gain(ladders_.front())) return;
  graph_ = plain;
  ladders_.front() = std::move(other);
}

std::size_t Rivals::affordable_runs() const {
  const std::uint64_t edges = graph_.graph().edge_count();
  return edges < kEdgesForThrift ? std::min(kMostRuns, kEdgesForRuns / (2 * edges)) : 1;
}

void Rivals::climb_runs(std::size_t runs, std::size_t height, std::size_t first_mended) {
  while (ladders_.size() < runs) ladders_.emplace_back(graph_, tuning_, ladders_.size(), context_);
  for (std::size_t run = 0; run < runs; ++run) ladders_[run].climb_to(height, first_mended);
}

const Partition& Rivals::best_at(std::size_t rung) const {
  const auto gain = [&](const Ladder& ladder) {
    return rung < ladder.rungs().size() ? ladder.rungs()[rung].gain : -HUGE_VAL;
  };
  return std::ranges::max_element(ladders_, {}, gain)->rungs()[rung];
}

double Rivals::merit_at(std::size_t rung) {
  climb_runs(std::max<std::size_t>(2, affordable_runs()), rung + 1);
  const Partition& best = best_at(rung);
  double repeated = 0;
  for (const Ladder& ladder : ladders_) {
    const Partition& other = ladder.rungs()[rung];
    if (&other == &best) continue;
    repeated += repeated_share(best.groups, other.groups, context_) +
                repeated_share(other.groups, best.groups, context_);
  }
  return merit_of(best, repeated / (2.0 * static_cast<double>(ladders_.size() - 1)), tuning_);
}

std::optional<Partition> Rivals::clearer_than(double merit) {
  const auto could_win = [&](std::size_t rung) {
    return merit_of(best_at(rung), 1, tuning_) > merit;
  };
  std::size_t height = ladders_.front().rungs().size();
  std::size_t first = 0;
  // On a large graph the second run only checks the first, where that could win.
  if (affordable_runs() < 2) {
    while (height != 0 && !could_win(height - 1)) --height;
    while (first < height && !could_win(first)) ++first;
  }
  if (height == 0) return {};
  climb_runs(std::max<std::size_t>(2, affordable_runs()), height, first);
  std::optional<std::size_t> clearest;
  for (std::size_t rung = 0; rung < height; ++rung) {
    if (!could_win(rung)) continue;
    if (const double own = merit_at(rung); own > merit) {
      merit = own;
      clearest = rung;
    }
  }
  if (!clearest) return {};
  Partition partition = best_at(*clearest);
  partition.merit = merit;
  return partition;
}

std::vector<const Partition*> Rivals::climb_all() {
  for (Ladder& ladder : ladders_) ladder.hurry();
  climb_runs(std::max<std::size_t>(1, affordable_runs()), Ladder::kTop);
  std::vector<const Partition*> best;
  while (best.size() < ladders_.front().rungs().size()) best.push_back(&best_at(best.size()));
  return best;
}

}  // namespace pcma
