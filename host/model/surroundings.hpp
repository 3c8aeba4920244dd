#pragma once

#include "model/offer.hpp"
#include "model/urn.hpp"

// The CPU and the GPU each gather a vertex's surroundings in their own way. These are the formulas
// that they share. Both add floats in the order of the sightings.

namespace pcma {

/// What a vertex has gathered from its neighbours' sets.
struct Surroundings {
  std::uint32_t degree;
  const float* background;  ///< Its chance of each link.

  /// One for each membership of a neighbour, with its strength for a chance, and room for one more.
  /// They are in the order of the links, and then of the communities. The decision overwrites them.
  Sighting* sightings;
  std::uint32_t sighting_count;

  Set own;

  const CommunityId* ids;  ///< Of the communities seen, which start with the vertex's own.
  const Seen* seen;
  std::uint32_t seen_count;
};

/// A neighbour with a set up to this size is ordinary.
inline constexpr Count kOrdinarySet = 32;

/// A hub is in thousands of seeds. That it is in one says little, so a set that far outweighs
/// all the `ordinary` ones only confirms the communities that an uncrowded one has.
PCMA_PORTABLE bool is_crowded(std::size_t size, std::size_t ordinary) {
  return size > kOrdinarySet + ordinary;
}

/// The background's chance of a link, over the neighbour's degree. Those degrees add up to `ends`.
PCMA_PORTABLE float chance_per_end(const Rules& rules, Count degree, std::uint64_t ends) {
  // The background gets no more of the factor for repeats than at an ordinary vertex. It would
  // otherwise explain one that links to everyone as well as its communities do.
  const float per_end = 1 / static_cast<float>(rules.all_ends - degree);
  const float density = static_cast<float>(rules.all_ends) / (rules.vertices * rules.vertices);
  const float reach = smaller(static_cast<float>(ends) * per_end, density);
  return per_end * without_repeats(reach, static_cast<float>(degree));
}

// A link's rate goes by the shares that the vertex's own communities had when it last decided.

/// What one of them adds to it, for each unit of the neighbour's strength,
PCMA_PORTABLE float own_rate(const Rules& rules, const Membership& in) {
  const Community& totals = rules.communities[in.community];
  return (static_cast<float>(totals.usual_links()) + in.links) /
         totals.strength_without(in.strength);
}

/// and what the background adds, for each unit of its chance.
PCMA_PORTABLE float background_rate(const Rules& rules, Set own, Count degree) {
  auto unexplained = static_cast<float>(degree);
  for (const Membership& in : own) unexplained -= in.links;
  return rules.background_links + larger(0.0F, unexplained);
}

}  // namespace pcma
