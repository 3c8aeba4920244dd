#pragma once

#include "core/quick_math.hpp"
#include "model/community.hpp"

// An offer is a membership that a vertex could have. Its price is what it costs to state, in nats,
// and the vertex takes it if the log-likelihood of its links rises by more.

namespace pcma {

/// What a decision needs of the model, beside the sets.
struct Rules {
  /// What the prior on the number of memberships adds to the price, for a vertex with `others`.
  PCMA_PORTABLE float extra_price(std::uint32_t others) const {
    return log_prior_ratios[smaller(others, kLearnedCounts)] +
           quick_log(mean_memberships / static_cast<float>(others + 1));
  }

  const Community* communities;
  std::uint64_t all_ends;
  float vertices;
  float head_start;
  float least_links;
  float full_links;
  float background_links;
  float mean_memberships;
  float log_prior_ratios[kLearnedCounts + 1] = {};
};

/// Sums over a vertex's links to the members of one community.
struct alignas(16) LinkSums {
  float links;
  float propensity;  ///< Of those members.
  float odds;  ///< Their propensities, each over the rate that the vertex's own set gives its link.
  float background_log_odds;  ///< Above 0 if the links' weights are more like the background's.
};

/// A community as it would be without the vertex.
struct Offer {
  CommunityId community;
  std::uint32_t local_id;  ///< Its place among the nearby communities.
  float usual_links;
  float propensity;
  float price;      ///< Of entry.
  float log_ratio;  ///< See `Membership`.
  float links;      ///< Those that it accounts for.
  bool is_member;
  bool is_fully_linked;  ///< The vertex links to every member, or has `Rules::full_links`.
  bool is_undisputed;    ///< It is fully linked, and nothing else explains most of those links.
};

/// The links that a community needs, to make an offer to a vertex.
PCMA_PORTABLE float least_links_for_offer(std::uint32_t degree) {
  // Among more links than this, two to one community are nearly always chance, and there are
  // hundreds of such offers to rate.
  constexpr std::uint32_t kManyLinks = 50;
  return degree <= kFewLinks ? 1 : degree <= kManyLinks ? 2 : 3;
}

/// A vertex cannot link to one neighbour twice, so each link leaves the rest likelier. This is the
/// mean factor for `count` links whose chances in a community add up to `reach`.
PCMA_PORTABLE float no_replacement_factor(float reach, float count) {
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

/// Fills in the offer of `offer.community`, and returns whether it takes such a vertex at all.
/// `own` is null unless the vertex is a member.
PCMA_PORTABLE bool fill_offer(Offer& offer, const Rules& rules, const LinkSums& sums,
                              const Membership* own, std::uint32_t degree) {
  const Community& totals = rules.communities[offer.community];
  const auto size = static_cast<float>(totals.size.value());
  if (size < 2) return false;
  const auto usual = static_cast<float>(totals.usual_links());
  const float links = sums.links;
  const float least = rules.least_links * usual;
  const bool only_hangs_on =
      links <= kFewLinks && (size - 1) * links * links < least * least * usual;
  const bool has_no_other_links = links >= 2 && links == static_cast<float>(degree);
  if (only_hangs_on && !has_no_other_links) return false;

  offer.is_member = own != nullptr;
  const float others = offer.is_member ? size - 1 : size;
  offer.usual_links = usual;
  offer.propensity = totals.propensity_without(offer.is_member ? own->propensity : 0);
  offer.price = quick_log(rules.vertices / others) - (totals.in_burn_in ? rules.head_start : 0);
  offer.log_ratio = offer.is_member ? own->log_ratio : 0;
  offer.is_fully_linked = links >= smaller(others, rules.full_links * usual) &&
                          (offer.is_member || !totals.in_burn_in) && sums.background_log_odds <= 0;
  offer.is_undisputed = false;
  return true;
}

/// A cheap, optimistic estimate of an offer's `log_ratio`: as if its links were all alike, and most
/// were already credited to it. `priors` is the sum of the Dirichlet weights of the vertex's own
/// set.
PCMA_PORTABLE float estimate_gain(const Offer& offer, const LinkSums& sums, std::uint32_t degree,
                                  float priors) {
  constexpr float kWonShare = 0.6F;
  const float reach = smaller(1.0F, sums.propensity / offer.propensity);
  const float repeats = 1 + reach * (0.5F + reach);  // At least `no_replacement_factor`, nearly.
  const float odds = sums.odds * repeats / offer.propensity;
  const float usual = offer.usual_links;
  return sums.links * quick_log(1 + (usual + sums.links * kWonShare) * odds / sums.links) -
         usual * quick_log(1 + static_cast<float>(degree) / (priors + usual));
}

/// The `log_ratio` that an offer needs. `extra_price` is that of `Rules`.
PCMA_PORTABLE float price_of(const Offer& offer, float extra_price) {
  const float price = offer.price + extra_price;
  return offer.is_fully_linked ? smaller(price, 0.0F) : price;
}

}  // namespace pcma
