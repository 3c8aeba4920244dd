#include "refine/borders.hpp"

#include "core/tally.hpp"
#include "graph/cover.hpp"
#include "refine/partitions.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// A group's links are taken to include this many that go anywhere.
constexpr double kStrayLinks = 10;

// A second member is expected to have this share of a usual member's links, at least.
constexpr double kLeastShare = 0.5;

// What a second membership costs, beside naming it. It is high, since real counts spread wider than
// Poisson's.
constexpr double kSecondPrice = 6;

struct GroupSums {
  double size = 0;
  double ends = 0;
  double inner_ends = 0;
};

struct Guest {
  std::uint32_t group;
  VertexId vertex;
};

/// Finds the vertices that belong to other groups than their own. A light link counts for less than
/// one.
class Borders {
 public:
  Borders(const WeighedGraph& weighed, const Grouping& groups, const Context& context)
      : graph_(weighed.graph()),
        weighting_(weighed.weighting()),
        groups_(groups),
        sums_(groups.size()),
        members_(members_by_group(groups, context)) {
    Buffer<std::array<float, 2>> ends(groups.size());
    for_each_index(context, groups.size(), [&](VertexId vertex) {
      std::array<float, 2> own = {};
      for_each_link(vertex, [&](std::uint32_t group, float worth) {
        own = {own[0] + worth, own[1] + (group == groups[vertex] ? worth : 0)};
      });
      ends[vertex] = own;
    });
    for (VertexId vertex = 0; vertex < groups.size(); ++vertex) {
      if (graph_.degree(vertex) == 0) continue;
      for (GroupSums* sums : {&sums_[groups[vertex]], &all_})
        *sums = {sums->size + 1, sums->ends + ends[vertex][0], sums->inner_ends + ends[vertex][1]};
    }
    is_on_border_.resize(groups.size());
    for_each_index(context, groups.size(),
                   [&](VertexId v) { is_on_border_[v] = ends[v][0] > ends[v][1] ? 1 : 0; });
  }

  const Cover& members() const { return members_; }

  bool is_denser_inside(std::uint32_t group) const {
    const auto [size, ends, inner_ends] = sums_[group];
    return pcma::is_denser_inside(all_.size, size, inner_ends / (size * (size - 1)),
                                  ends - inner_ends);
  }

  /// Adds the members of `group` to the other groups that they belong to.
  void find_guests(std::uint32_t group, Tally<double>& of_group, Tally<double>& of_member,
                   std::vector<Guest>& guests) const {
    const auto count = [&](std::span<const VertexId> vertices, Tally<double>& tally) {
      tally.reset(sums_.size());
      double ends = 0;
      for (const VertexId vertex : vertices) {
        if (is_on_border_[vertex] == 0) continue;
        for_each_link(vertex, [&](std::uint32_t other, float worth) {
          ends += worth;
          if (other != group && is_community(other)) tally[other] += worth;
        });
      }
      return ends;
    };
    count(members_[group], of_group);
    for (const VertexId& member : members_[group]) {
      const double ends = count({&member, 1}, of_member);
      if (of_member.rows().empty()) continue;
      if (!is_community(group)) {
        guests.push_back(
            {std::ranges::max(of_member.rows(), {}, [](const auto& row) { return row.sum; }).key,
             member});
        continue;
      }
      for (const auto [other, links] : of_member.rows()) {
        const double share =
            (of_group[other] - links + kStrayLinks * sums_[other].ends / all_.ends) /
            (sums_[group].ends - ends + kStrayLinks);
        if (links > 1 && belongs(links, ends * share, sums_[other]))
          guests.push_back({other, member});
      }
    }
  }

 private:
  bool is_community(std::uint32_t group) const { return sums_[group].size >= kMinMembers; }

  void for_each_link(VertexId vertex, auto visit) const {
    const auto neighbours = graph_.neighbours(vertex);
    if (weighting_.is_flat()) {
      for (const VertexId other : neighbours) visit(groups_[other], 1.0F);
      return;
    }
    const std::uint8_t* grade = weighting_.grades().of_arcs() + graph_.offsets()[vertex];
    for (const VertexId other : neighbours) visit(groups_[other], weighting_.worth(*grade++));
  }

  // The log-likelihood ratio of two Poisson counts: a member's, and a stranger's.
  bool belongs(double links, double by_chance, const GroupSums& group) const {
    const double as_member = std::max(links, kLeastShare * group.inner_ends / group.size);
    return links > by_chance && links * std::log(as_member / by_chance) - as_member + by_chance >
                                    std::log(all_.size / group.size) + kSecondPrice;
  }

  const Graph& graph_;
  const Weighting& weighting_;
  const Grouping& groups_;
  std::vector<GroupSums> sums_;
  GroupSums all_;
  Cover members_;
  Buffer<std::uint8_t> is_on_border_;
};

}  // namespace

Cover with_overlaps(const WeighedGraph& graph, const Grouping& groups, bool keeps_all,
                    const Context& context) {
  const Borders borders(graph, groups, context);
  const Cover& members = borders.members();
  const auto present =
      indices_where(context, members.size(), [&](auto group) { return !members[group].empty(); });
  const std::size_t grain = ceil_div(present.size(), 1024);
  std::vector<std::vector<Guest>> guests(ceil_div(present.size(), grain));
  PerWorker<std::pair<Tally<double>, Tally<double>>> tallies(context);
  for_chunks(context, present.size(), grain, [&](const Chunk& chunk) {
    auto& [of_group, of_member] = tallies.get(chunk);
    for (std::size_t i = chunk.begin; i < chunk.end; ++i)
      borders.find_guests(present[i], of_group, of_member, guests[chunk.index]);
  });
  auto guests_of = group_by_key<VertexId>(context, members.size(), guests.size(),
                                          [&](std::size_t part, auto emit) {
                                            for (const auto [group, vertex] : guests[part])
                                              emit(group, vertex);
                                          });
  const auto kept = indices_where(context, members.size(), [&](auto group) {
    return members[group].size() >= kMinMembers && (keeps_all || borders.is_denser_inside(group));
  });
  const auto size_of = [&](std::size_t i) {
    return members[kept[i]].size() + guests_of[kept[i]].size();
  };
  return make_rows<VertexId>(
      context, kept.size(), size_of, [&](std::size_t i, std::span<VertexId> row) {
        std::ranges::sort(guests_of[kept[i]]);
        std::ranges::merge(members[kept[i]], guests_of[kept[i]], row.begin());
      });
}

}  // namespace pcma
