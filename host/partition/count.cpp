#include "partition/count.hpp"

#include "core/search.hpp"
#include "core/tally.hpp"
#include "graph/cover.hpp"

namespace pcma {
namespace {

using GroupId = std::uint32_t;
constexpr GroupId kLeftOut = ~GroupId{0};

/// The cheapest way to be rid of a group.
struct GroupMerger {
  double loss;
  GroupId group;
  GroupId into;
};

// One that has no links to others, such as a small component, can only be left out.
GroupMerger cheapest_merger(const Quotient& quotient, GroupId group, double scaled_resolution) {
  const std::uint64_t volume = quotient.volumes[group];
  GroupMerger best{quotient.links[group].empty() ? static_cast<double>(volume) / 2 : HUGE_VAL,
                   group, kLeftOut};
  for (const auto [to, weight] : quotient.links[group]) {
    const double loss = -gain_in_group(weight, scaled_resolution, volume, quotient.volumes[to]);
    if (loss < best.loss) best = {loss, group, to};
  }
  return best;
}

/// Joins the groups that modularity misses least, until `count` are left. Returns the new number of
/// each, or `kLeftOut`.
std::vector<GroupId> reduce(Quotient quotient, std::size_t count, double scaled_resolution,
                            const Context& context) {
  std::vector<GroupId> new_ids(size_of(quotient));
  std::iota(new_ids.begin(), new_ids.end(), 0);
  Buffer<GroupId> alive(new_ids.begin(), new_ids.end());
  while (alive.size() > count) {
    std::vector<GroupMerger> mergers(alive.size());
    for_each_index(context, alive.size(), [&](std::size_t i) {
      mergers[i] = cheapest_merger(quotient, alive[i], scaled_resolution);
    });
    std::ranges::stable_sort(mergers, {}, &GroupMerger::loss);

    // The losses hold for the groups as they were, so a round takes only the best few.
    mergers.resize(ceil_div(alive.size() - count, 4));
    Grouping merged = each_alone(size_of(quotient));
    std::vector<bool> has_grown(merged.size());
    std::vector<bool> is_gone(merged.size());
    for (const auto [loss, group, into] : mergers) {
      if (has_grown[group] || (into != kLeftOut && is_gone[into])) continue;
      is_gone[group] = true;
      if (into != kLeftOut) has_grown[merged[group] = into] = true;
    }
    std::erase_if(alive, [&](GroupId group) { return is_gone[group]; });
    for (GroupId& id : new_ids) id = merged[id];
    quotient = quotient_of(quotient, merged, merged.size(), context);
  }
  const std::span<const GroupId> left = alive;
  for (GroupId& id : new_ids) id = contains(left, id) ? count_below(left, id) : kLeftOut;
  return new_ids;
}

}  // namespace

Cover join_until(const WeightedNetwork& graph, const Cover& cover, std::size_t count,
                 const Context& context) {
  // The links between two communities are those between their members, shared ones too.
  const auto communities_of = transpose(context, cover, graph.graph().vertex_count());
  Quotient quotient{{}, std::vector<std::uint64_t>(cover.size())};
  double all_ends = 0;
  Tally<double> weights;
  std::vector<Link> row;
  for (GroupId id = 0; id < cover.size(); ++id) {
    check_stop(context);
    weights.reset(cover.size());
    graph.visit([&](const auto& network) {
      for (const VertexId member : cover[id]) {
        quotient.volumes[id] += volume_of(network, member);
        for (const auto link : links_of(network, member)) {
          for (const GroupId other : communities_of[as_link(link).to])
            weights[other] += as_link(link).weight;
        }
      }
    });
    row.clear();
    for (const auto [other, weight] : weights.rows()) {
      if (other != id) row.push_back({other, static_cast<float>(weight)});
    }
    quotient.links.push_back(row);
    all_ends += static_cast<double>(quotient.volumes[id]);
  }
  const auto new_ids =
      reduce(std::move(quotient), count, static_cast<double>(count) / all_ends, context);
  const Cover parts =
      group_by_key<GroupId>(context, count, cover.size(), [&](GroupId id, auto emit) {
        if (new_ids[id] != kLeftOut) emit(new_ids[id], id);
      });
  Cover joined;
  for (const auto ids : parts) {
    std::vector<VertexId> members;
    for (const GroupId id : ids) std::ranges::copy(cover[id], std::back_inserter(members));
    add_community(members, joined);
  }
  return joined;
}

}  // namespace pcma
