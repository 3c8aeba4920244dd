#pragma once

#include "core/quick_math.hpp"
#include "model/community.hpp"

// The terms on which one community takes one vertex.

namespace pcma {

/// What a decision needs of the model, beside the sets.
struct Rules {
  /// What is added to the price of entry, for a vertex that has `others` communities.
  PCMA_PORTABLE float count_price(std::uint32_t others) const {
    return rarity[smaller(others, kLearnedCounts)] +
           quick_log(mean_count / static_cast<float>(others + 1));
  }

  const Community* communities;
  std::uint64_t all_ends;
  float vertices;
  float head_start;
  float least_price;
  float least_links;
  float undisputed_links;
  float background_links;
  float mean_count;
  bool adopts;
  float rarity[kLearnedCounts + 1] = {};
};

/// Sums over a vertex's links to the members of one community.
struct alignas(16) Seen {
  float links;
  float strength;  ///< Of those members,
  float odds;      ///< and the same, each over the rate that the vertex's own set gives its link.
  float misfit;    ///< Above 0 if the links' weights are more like the background's.
};

/// A community as it would be without the vertex.
struct Offer {
  CommunityId community;
  std::uint32_t seen;  ///< Its place among those that the vertex has seen.
  float usual_links;
  float strength;
  float price;  ///< Of entry.
  float evidence;
  float links;  ///< Those that it accounts for.
  bool is_held;
  bool is_free_if_first;
  bool is_linked_to_all;
  bool is_undisputed;  ///< It is linked to all, and nothing else explains most of those links.
};

/// The links that a community needs, to make an offer to a vertex.
PCMA_PORTABLE float least_links_for_offer(std::uint32_t degree) {
  // Among more links than this, two to one community are nearly always chance, and there are
  // hundreds of such offers to rate.
  constexpr std::uint32_t kManyLinks = 50;
  return degree <= kFewLinks ? 1 : degree <= kManyLinks ? 2 : 3;
}

/// A vertex cannot link to one neighbour twice, so each link leaves the rest likelier. This is the
/// mean factor for `count` links that together take `reach` of a community's chances.
PCMA_PORTABLE float without_repeats(float reach, float count) {
  // Below this the series' first terms are exact enough, and save a loop.
  constexpr float kSlight = 0.05F;
  constexpr float kNearUnderflow = 1e-25F;
  if (const float mean = reach * (1 - 1 / count) / 2; mean < kSlight) return 1 + mean * (1 + mean);
  const float step = smaller(reach, 1.0F) / count;
  float left = 1;
  float log_left = 0;
  for (auto i = static_cast<std::int32_t>(count) - 1; i > 0; --i) {
    left *= 1 - step * static_cast<float>(i);
    if (left >= kNearUnderflow) continue;
    log_left += quick_log(left);
    left = 1;
  }
  return quick_exp(-(log_left + quick_log(left)) / count);
}

/// Fills in the terms of `offer.community`, and returns whether it takes such a vertex at all.
/// `own` is null unless the vertex is a member.
PCMA_PORTABLE bool set_terms(Offer& offer, const Rules& rules, const Seen& seen,
                             const Membership* own, std::uint32_t degree) {
  const Community& totals = rules.communities[offer.community];
  const auto size = static_cast<float>(totals.size.value());
  if (size < 2) return false;
  const auto usual = static_cast<float>(totals.usual_links());
  const float links = seen.links;
  const float least = rules.least_links * usual;
  const bool hangs_on = links <= kFewLinks && (size - 1) * links * links < least * least * usual;
  const bool has_no_other_place = rules.adopts && links >= 2 && links == static_cast<float>(degree);
  if (hangs_on && !has_no_other_place) return false;

  offer.is_held = own != nullptr;
  const float others = offer.is_held ? size - 1 : size;
  offer.usual_links = usual;
  offer.strength = totals.strength_without(offer.is_held ? own->strength : 0);
  offer.price = quick_log(rules.vertices / others) - (totals.in_burn_in ? rules.head_start : 0);
  offer.evidence = offer.is_held ? own->evidence : 0;
  offer.is_free_if_first = rules.adopts && 2 * links >= static_cast<float>(degree);
  offer.is_linked_to_all = links >= smaller(others, rules.undisputed_links * usual) &&
                           (offer.is_held || !totals.in_burn_in) && seen.misfit <= 0;
  offer.is_undisputed = false;
  return true;
}

/// A cheap and generous guess at an offer's evidence: as if its links were all alike, and each was
/// drawn when it had won most of them. `priors` is summed over the vertex's own set.
PCMA_PORTABLE float estimate_gain(const Offer& offer, const Seen& seen, std::uint32_t degree,
                                  float priors) {
  constexpr float kWonShare = 0.6F;
  const float reach = smaller(1.0F, seen.strength / offer.strength);
  const float repeats = 1 + reach * (0.5F + reach);  // At least `without_repeats`, nearly.
  const float odds = seen.odds * repeats / offer.strength;
  const float usual = offer.usual_links;
  return seen.links * quick_log(1 + (usual + seen.links * kWonShare) * odds / seen.links) -
         usual * quick_log(1 + static_cast<float>(degree) / (priors + usual));
}

/// The evidence that an offer needs, at a vertex with `others` communities.
PCMA_PORTABLE float price_of(const Offer& offer, const Rules& rules, float count_price,
                             std::uint32_t others) {
  const float price = offer.price + count_price;
  if (offer.is_linked_to_all) return smaller(price, 0.0F);
  if (others != 0) return larger(price, rules.least_price);
  return offer.is_free_if_first ? smaller(price, 0.0F) : price;
}

}  // namespace pcma
