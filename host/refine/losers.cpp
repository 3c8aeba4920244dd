#include "refine/losers.hpp"

#include "core/tally.hpp"
#include "graph/cover.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// Degrees can predict more than the one edge that a pair may have, and so hide a near-clique with a
// hub in it. Above this density, members are taken to have the mean degree at most.
constexpr double kNearClique = 0.75;

double evidence_alone(const Model& model, double all_ends, double size,
                      const CommunityEdges& edges) {
  const auto inner = static_cast<double>(edges.inner);
  double volume = 2 * inner + static_cast<double>(edges.outer);
  if (edges.density > kNearClique)
    volume = std::clamp(size * all_ends / model.vertices, 2 * inner, volume);
  const double by_chance = volume * volume / all_ends / 2 * (size - 1) / size;
  // Where chance links many of the pairs, it leaves the others less room to surprise.
  const double chance = std::min(by_chance / (size * (size - 1) / 2), kNearClique);
  return Cut{volume, all_ends - volume, volume - 2 * inner}.surprise() +
         simple_graph_bonus(inner, size) - simple_graph_bonus(by_chance, size) +
         std::max(0.0, inner - by_chance) * std::log1p(-chance);
}

/// Spares those of `members` that pay as the only community of a random graph like `layer`.
void spare_the_surprising(const Model& model, const Cover& members, const Graph& layer,
                          double extra_price, Fates& fates, const Context& context) {
  const auto edges = count_edges(layer, members, context);
  const double all_ends = 2.0 * layer.edge_count();
  std::vector<double> margins(members.size(), -HUGE_VAL);
  for_each_index(context, members.size(), [&](CommunityId id) {
    const std::size_t size = members[id].size();
    if (size < kMinMembers ||
        !is_denser_inside(model.vertices, static_cast<double>(size), edges[id].density,
                          static_cast<double>(edges[id].outer)))
      return;
    margins[id] = evidence_alone(model, all_ends, static_cast<double>(size), edges[id]) -
                  log_choose(static_cast<std::uint64_t>(model.vertices), size) -
                  model.tuning.community_price - extra_price;
  });

  // Those that pass leave fewer links to chance, which makes each link of the others rarer.
  for (double left = all_ends, before = HUGE_VAL; left < before;) {
    const double rarer = std::log(all_ends / std::max(1.0, before = left));
    left = all_ends;
    for (CommunityId id = 0; id < members.size(); ++id) {
      const auto inner = static_cast<double>(edges[id].inner);
      if (margins[id] + rarer * inner <= 0) continue;
      fates[id] = id;
      left -= std::min(model.communities[id].links.value(), 2 * inner);
    }
  }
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
      for (const Membership& in : unless_crowded(model.sets[member])) ++shared[in.community];
    }
    for (const auto& [other, count] : shared.rows()) {
      if (2 * count > members[other].size()) is_spared[other] = true;
    }
  }
  return fates;
}

Fates find_chance_sets(const Model& model, const Context& context) {
  const Cover members = members_of(model, context);
  Fates fates(members.size(), kDropped);
  const auto layers = ever_heavier_links(model.graph, model.weighting.grades(), context);
  for (const Graph& layer : layers) {
    const double choice_price = &layer == layers.data() ? 0 : std::log(layers.size());
    spare_the_surprising(model, members, layer, choice_price, fates, context);
  }
  return fates;
}

}  // namespace pcma
