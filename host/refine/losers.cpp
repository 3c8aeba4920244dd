#include "refine/losers.hpp"

#include "graph/cover.hpp"
#include "refine/tally.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// Alone, a community is set against all edges, those of the other communities too. That hides some
// of a real one's evidence, while the sets that a dense random graph offers reach about half.
constexpr double kShareOfPrice = 0.75;

// Degrees can predict more than the one edge that a pair may have, and so hide a near-clique with a
// hub in it. Above this density, members are taken to have the mean degree at most.
constexpr double kNearClique = 0.75;

double evidence_alone(const Model& model, double size, const CommunityEdges& edges) {
  const double all_ends = 2.0 * model.graph.edge_count();
  const auto inner = static_cast<double>(edges.inner);
  double volume = 2 * inner + static_cast<double>(edges.outer);
  if (edges.density > kNearClique)
    volume = std::clamp(size * all_ends / model.vertices, 2 * inner, volume);
  const double by_chance = volume * volume / all_ends / 2 * (size - 1) / size;
  return Cut{volume, all_ends - volume, volume - 2 * inner}.surprise() +
         simple_graph_bonus(inner, size) - simple_graph_bonus(by_chance, size);
}

}  // namespace

Fates find_losers(const Model& model, const Context& context) {
  const Cover members = members_of(model, context);
  const auto is_tiny = [&](CommunityId id) { return members[id].size() < kMinMembers; };
  std::vector<std::pair<double, CommunityId>> losers;
  for (CommunityId id = 0; id < members.size(); ++id) {
    if (members[id].empty()) continue;
    const double gain = model.gain(model.communities[id]);
    if (gain < 0 || is_tiny(id)) losers.emplace_back(gain / members[id].size(), id);
  }
  std::ranges::sort(losers);

  // Two copies of a community each lose, given the other. So the worst goes first, and one that
  // shares most of its members with it gets another sweep.
  Fates fates(members.size());
  std::iota(fates.begin(), fates.end(), 0);
  std::vector<bool> is_spared(members.size());
  Tally<std::size_t> shared;
  for (const auto& [gain, id] : losers) {
    if (is_spared[id] && !is_tiny(id)) continue;
    fates[id] = kDropped;
    shared.reset(members.size());
    for (const VertexId member : members[id]) {
      for (const Membership& in : model.sets[member]) ++shared[in.community];
    }
    for (const auto& [other, count] : shared.rows()) {
      if (2 * count > members[other].size()) is_spared[other] = true;
    }
  }
  return fates;
}

Fates find_chance_sets(const Model& model, const Context& context) {
  const Cover members = members_of(model, context);
  const auto edges = count_edges(model.graph, members, context);
  Fates fates(members.size(), kDropped);
  for_each_index(context, members.size(), [&](CommunityId id) {
    const auto size = static_cast<double>(members[id].size());
    if (size >= kMinMembers &&
        evidence_alone(model, size, edges[id]) > kShareOfPrice * model.naming_price(size))
      fates[id] = id;
  });
  return fates;
}

}  // namespace pcma
