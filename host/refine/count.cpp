#include "refine/count.hpp"

#include "core/search.hpp"
#include "core/tally.hpp"
#include "graph/cover.hpp"
#include "refine/fit.hpp"

namespace pcma {
namespace {

// So many rungs of each ladder are tried as a start.
constexpr std::size_t kStarts = 3;

/// The cheapest way to be rid of a group.
struct Exit {
  double loss;
  CommunityId group;
  CommunityId into;
};

// One that has no links to others, such as a small component, can only be left out.
Exit best_exit(const Quotient& quotient, CommunityId group, double pull) {
  const auto volume = static_cast<double>(quotient.volumes[group]);
  Exit best{quotient.links[group].empty() ? volume / 2 : HUGE_VAL, group, kDropped};
  for (const auto [to, weight] : quotient.links[group]) {
    const double loss = pull * volume * static_cast<double>(quotient.volumes[to]) - weight;
    if (loss < best.loss) best = {loss, group, to};
  }
  return best;
}

/// Joins the groups that modularity misses least, until `count` are left. Returns the new number of
/// each, or `kDropped`.
Fates reduce(Quotient quotient, std::size_t count, double pull, const Context& context) {
  Fates fates(size_of(quotient));
  std::iota(fates.begin(), fates.end(), 0);
  Buffer<CommunityId> alive(fates.begin(), fates.end());
  while (alive.size() > count) {
    std::vector<Exit> exits(alive.size());
    for_each_index(context, alive.size(),
                   [&](std::size_t i) { exits[i] = best_exit(quotient, alive[i], pull); });
    std::ranges::stable_sort(exits, {}, &Exit::loss);

    // The losses hold for the groups as they were, so a round takes only the best few.
    exits.resize(ceil_div(alive.size() - count, 4));
    Grouping merged = each_alone(size_of(quotient));
    std::vector<bool> has_grown(merged.size());
    std::vector<bool> is_gone(merged.size());
    for (const auto [loss, group, into] : exits) {
      if (has_grown[group] || (into != kDropped && is_gone[into])) continue;
      is_gone[group] = true;
      if (into != kDropped) has_grown[merged[group] = into] = true;
    }
    std::erase_if(alive, [&](CommunityId group) { return is_gone[group]; });
    for (CommunityId& fate : fates) fate = merged[fate];
    quotient = quotient_of(quotient, merged, merged.size(), context);
  }
  const std::span<const CommunityId> left = alive;
  for (CommunityId& fate : fates) fate = contains(left, fate) ? count_below(left, fate) : kDropped;
  return fates;
}

/// The quotient of the groups below `count`. The vertices of group `count` are in none.
Quotient quotient_among(const WeighedGraph& graph, const Grouping& groups, std::size_t count,
                        const Context& context) {
  const Quotient all = graph.visit(
      [&](const auto& network) { return quotient_of(network, groups, count + 1, context); });
  Quotient among{{}, {all.volumes.begin(), all.volumes.end() - 1}};
  for (std::size_t group = 0; group < count; ++group) {
    std::vector<Link> row(all.links[group].begin(), all.links[group].end());
    std::erase_if(row, [&](Link link) { return link.to == count; });
    among.links.push_back(row);
  }
  return among;
}

Partition reduced(const Partition& start, std::size_t count, const WeighedGraph& graph,
                  const Tuning& tuning, const Context& context) {
  // The groups that are too small to count have no part in it, and start again as single vertices.
  const Cover cover = as_cover(start.groups, context);
  Grouping groups(start.groups.size(), cover.size());
  for (CommunityId id = 0; id < cover.size(); ++id) {
    for (const VertexId member : cover[id]) groups[member] = id;
  }
  const Fates fates = reduce(quotient_among(graph, groups, cover.size(), context), count,
                             start.resolution / graph.volume(), context);
  for (VertexId v = 0; v < groups.size(); ++v)
    groups[v] =
        groups[v] == cover.size() || fates[groups[v]] == kDropped ? count + v : fates[groups[v]];
  renumber(groups);

  Partition plain = rated(graph, groups, start.resolution, tuning, context);
  const double resolution =
      start.resolution * static_cast<double>(count) / static_cast<double>(start.count);
  mend(graph, groups, resolution, 0, kMostPasses, context);
  Partition mended = rated(graph, std::move(groups), resolution, tuning, context);
  return mended.count == count ? mended : plain;
}

}  // namespace

std::optional<Partition> partition_into(std::size_t count, const Rivals& rivals,
                                        const Tuning& tuning, const Context& context) {
  std::optional<Partition> best;
  for (const Ladder& ladder : rivals.ladders()) {
    std::size_t starts = 0;
    for (auto rung = ladder.rungs().rbegin(); rung != ladder.rungs().rend() && starts < kStarts;
         ++rung) {
      if (rung->count < count) continue;
      // A coarse rung may owe its count to small components, and so not be a start in earnest.
      starts +=
          rung->resolution * 4 >= static_cast<double>(count) || rung->count > 8 * count ? 1 : 0;
      Partition next = reduced(*rung, count, rivals.graph(), tuning, context);
      if (!best || next.gain > best->gain) best = std::move(next);
    }
  }
  return best;
}

Cover join_until(const WeighedGraph& graph, const Cover& cover, std::size_t count,
                 const Context& context) {
  // The links between two communities are those between their members, shared ones too.
  const auto communities_of = transpose(context, cover, graph.graph().vertex_count());
  Quotient quotient{{}, std::vector<std::uint64_t>(cover.size())};
  double all_ends = 0;
  Tally<float> weights;
  std::vector<Link> row;
  for (CommunityId id = 0; id < cover.size(); ++id) {
    check_stop(context);
    weights.reset(cover.size());
    graph.visit([&](const auto& network) {
      for (const VertexId member : cover[id]) {
        quotient.volumes[id] += volume_of(network, member);
        for (const auto link : links_of(network, member)) {
          for (const CommunityId other : communities_of[as_link(link).to])
            weights[other] += as_link(link).weight;
        }
      }
    });
    row.clear();
    for (const auto [other, weight] : weights.rows()) {
      if (other != id) row.push_back({other, weight});
    }
    quotient.links.push_back(row);
    all_ends += static_cast<double>(quotient.volumes[id]);
  }
  const Fates fates =
      reduce(std::move(quotient), count, static_cast<double>(count) / all_ends, context);
  const Cover parts =
      group_by_key<CommunityId>(context, count, cover.size(), [&](CommunityId id, auto emit) {
        if (fates[id] != kDropped) emit(fates[id], id);
      });
  Cover joined;
  for (const auto ids : parts) {
    std::vector<VertexId> members;
    for (const CommunityId id : ids) std::ranges::copy(cover[id], std::back_inserter(members));
    add_community(members, joined);
  }
  return joined;
}

}  // namespace pcma
