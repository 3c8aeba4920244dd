#pragma once

#include "model/offer.hpp"
#include "model/urn.hpp"

// The CPU and the GPU each gather a vertex's surroundings in their own way. These are the formulas
// that they share. Both add floats in the order of the link terms.

namespace pcma {

/// What a vertex has gathered from its neighbours' sets.
struct Surroundings {
  std::uint32_t degree;
  const float* background;  ///< The background's chance of each link.

  /// One for each membership of a neighbour, with its propensity for a chance, and room for one
  /// more. They are in the order of the links, and then of the communities. The decision overwrites
  /// them.
  LinkTerm* link_terms;
  std::uint32_t term_count;

  Set own;

  const CommunityId* ids;  ///< Of the nearby communities, by local id. The vertex's own come first.
  const LinkSums* sums;
  std::uint32_t nearby_count;
};

/// A neighbour with a set up to this size is ordinary.
inline constexpr Count kOrdinarySet = 32;

/// Whether a neighbour is in far more communities than all the `ordinary` ones together, as a hub
/// may be. It then counts only for those that an uncrowded neighbour is in too.
PCMA_PORTABLE bool is_crowded(std::size_t size, std::size_t ordinary) {
  return size > kOrdinarySet + ordinary;
}

/// The background's chance of a link, for each unit of the neighbour's degree. The neighbours'
/// degrees add up to `ends`.
PCMA_PORTABLE float chance_per_end(const Rules& rules, Count degree, std::uint64_t ends) {
  // The correction for drawing without replacement is capped at the graph's density. Otherwise the
  // background would explain a hub as well as its communities do.
  const float per_end = 1 / static_cast<float>(rules.all_ends - degree);
  const float density = static_cast<float>(rules.all_ends) / (rules.vertices * rules.vertices);
  const float reach = smaller(static_cast<float>(ends) * per_end, density);
  return per_end * no_replacement_factor(reach, static_cast<float>(degree));
}

// A link's rate goes by the shares that the vertex's own communities had when it last decided.

/// What one of those communities adds to the rate, for each unit of the neighbour's propensity.
PCMA_PORTABLE float own_rate(const Rules& rules, const Membership& in) {
  const Community& totals = rules.communities[in.community];
  return (static_cast<float>(totals.usual_links()) + in.links) /
         totals.propensity_without(in.propensity);
}

/// What the background adds to the rate, for each unit of its chance.
PCMA_PORTABLE float background_rate(const Rules& rules, Set own, Count degree) {
  auto unexplained = static_cast<float>(degree);
  for (const Membership& in : own) unexplained -= in.links;
  return rules.background_links + larger(0.0F, unexplained);
}

}  // namespace pcma
