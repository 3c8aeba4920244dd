#include "model/losers.hpp"

#include "core/tally.hpp"
#include "graph/cover.hpp"

namespace pcma {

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

}  // namespace pcma
