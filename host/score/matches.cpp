#include <algorithm>
#include <cmath>
#include <map>

#include "core/group.hpp"
#include "score/measures.hpp"

namespace pcma {
namespace {

class Entropy {
 public:
  explicit Entropy(std::uint64_t universe) : universe_(universe) {}

  /// Of being in a community of `size`.
  double of(std::uint64_t size) const { return term(size) + term(universe_ - size); }

  /// H(X | Y), or H(X) where Y is more like the complement of X than like X.
  double given(std::uint64_t x, std::uint64_t y, std::uint64_t shared) const {
    const double agree = term(shared) + term(universe_ + shared - x - y);
    const double differ = term(x - shared) + term(y - shared);
    return agree >= differ ? std::max(0.0, agree + differ - of(y)) : of(x);
  }

 private:
  double term(std::uint64_t count) const {
    const double p = static_cast<double>(count) / static_cast<double>(universe_);
    return count == 0 ? 0 : -p * std::log2(p);
  }

  std::uint64_t universe_;
};

/// A cover's communities, in groups of one size and the same hubs. A hub is a vertex in many
/// communities. Another community that meets a group only in hubs matches all of it alike.
struct HubGroups {
  /// A vertex in more communities than this is a hub. Under it, grouping would save little.
  static constexpr std::size_t kMostPlain = 32;

  HubGroups(const IndexedCover& cover, const Context& context) {
    std::map<std::pair<std::size_t, std::vector<VertexId>>, std::uint32_t> known;
    Cover hubs_of_groups;
    for (const auto members : cover.members) {
      std::vector<VertexId> hubs;
      std::ranges::copy_if(members, std::back_inserter(hubs),
                           [&](VertexId v) { return cover.memberships[v].size() > kMostPlain; });
      const auto [found, is_new] = known.try_emplace({members.size(), hubs}, known.size());
      if (is_new) {
        hubs_of_groups.push_back(hubs);
        groups.push_back({members.size()});
      }
      ++groups[group_of.emplace_back(found->second)].communities;
    }
    of_hub = transpose(context, hubs_of_groups, cover.memberships.size());
  }

  struct Group {
    std::size_t size = 0;  ///< Of each community.
    std::uint32_t communities = 0;
  };
  std::vector<Group> groups;
  std::vector<std::uint32_t> group_of;
  Ragged<std::uint32_t> of_hub;  ///< Empty for any other vertex.
};

/// Counts what one community at a time shares with those of a cover.
class Intersections {
 public:
  Intersections(const IndexedCover& cover, const HubGroups& hubs)
      : cover_(cover), hubs_(hubs), plain_(cover.members.size()), groups_(hubs.groups.size()) {}

  /// Calls `visit(size, shared)` for the communities that meet `members`, and for those of `also`.
  /// Several with the same two numbers may get one call.
  void each(std::span<const VertexId> members, std::span<const std::uint32_t> also, auto visit) {
    for (const VertexId vertex : members) {
      for (const std::uint32_t group : hubs_.of_hub[vertex]) {
        if (groups_[group].hubs++ == 0) met_groups_.push_back(group);
      }
      if (!hubs_.of_hub[vertex].empty()) continue;
      for (const std::uint32_t k : cover_.memberships[vertex]) {
        if (plain_[k]++ == 0) met_.push_back(k);
      }
    }
    std::ranges::copy_if(also, std::back_inserter(met_), [&](auto k) { return plain_[k] == 0; });
    for (const std::uint32_t k : met_) {
      Met& group = groups_[hubs_.group_of[k]];
      group.visited += group.hubs != 0 ? 1 : 0;
      visit(cover_.members[k].size(), std::exchange(plain_[k], 0) + group.hubs);
    }
    for (const std::uint32_t group : met_groups_) {
      const auto [shared, visited] = std::exchange(groups_[group], {});
      if (visited < hubs_.groups[group].communities) visit(hubs_.groups[group].size, shared);
    }
    met_.clear();
    met_groups_.clear();
  }

 private:
  struct Met {
    std::uint32_t hubs = 0;
    std::uint32_t visited = 0;  // Its communities that had a call of their own.
  };

  const IndexedCover& cover_;
  const HubGroups& hubs_;
  std::vector<std::uint32_t> plain_;  // For each community, the shared vertices that are no hubs.
  std::vector<Met> groups_;
  std::vector<std::uint32_t> met_;
  std::vector<std::uint32_t> met_groups_;
};

}  // namespace

// Only communities that share a vertex are compared, with one exception. Two disjoint ones also
// inform on each other if they fill half the universe, which takes one of the few that fill a
// quarter.
BestMatches match(const IndexedCover& x, const IndexedCover& y, std::uint64_t universe,
                  const Context& context) {
  const Entropy entropy(universe);
  const auto is_large = [&](auto members) { return 4 * members.size() >= universe; };
  const auto all = indices_where(context, y.members.size(), [](auto /*k*/) { return true; });
  const auto large =
      indices_where(context, all.size(), [&](auto k) { return is_large(y.members[k]); });
  const HubGroups hubs(y, context);

  constexpr std::size_t kGrain = 64;
  std::vector<BestMatches> sums(ceil_div(x.members.size(), kGrain));
  PerWorker<Intersections> workers(context);
  for_chunks(context, x.members.size(), kGrain, [&](const Chunk& chunk) {
    Intersections& intersections = workers.get(chunk, y, hubs);
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      const std::size_t size = x.members[i].size();
      const double own = entropy.of(size);
      double conditional = own;
      double jaccard = 0;
      intersections.each(x.members[i], is_large(x.members[i]) ? all : large,
                         [&](std::size_t other, std::size_t both) {
                           conditional = std::min(conditional, entropy.given(size, other, both));
                           jaccard =
                               std::max(jaccard, static_cast<double>(both) / (size + other - both));
                         });
      BestMatches& sum = sums[chunk.index];
      sum.entropy += own;
      sum.conditional_entropy += conditional;
      // A community of everyone has no entropy, and counts as explained only by its equal.
      sum.relative_entropy += own > 0 ? conditional / own : static_cast<double>(jaccard < 1);
      sum.jaccard += jaccard;
    }
  });

  BestMatches total;
  for (const BestMatches& sum : sums) {
    total.entropy += sum.entropy;
    total.conditional_entropy += sum.conditional_entropy;
    total.relative_entropy += sum.relative_entropy;
    total.jaccard += sum.jaccard;
  }
  total.relative_entropy /= static_cast<double>(x.members.size());
  total.jaccard /= static_cast<double>(x.members.size());
  return total;
}

}  // namespace pcma
