#pragma once

#include "model/community.hpp"

// What a change of one vertex's set does to the rest, and who then decides again.

namespace pcma {

/// What a change adds at each neighbour. A seed in its burn-in grows from two links, and a settled
/// community seldom wins a vertex through one more member. Leaving makes no one a new offer.
enum Activity : std::uint32_t {
  kNothing = 0,
  kLeft = 1,
  kJoined = 2,
  kJoinedSeed = 8,
  kAlways = 1 << 30  ///< Any more than this means the same.
};

PCMA_PORTABLE bool takes_part(Count degree) { return degree != 0 && degree <= kMostLinks; }

/// A vertex decides again once its activity is more than half its strong links beyond the first
/// few. With only those, any one change can matter.
PCMA_PORTABLE bool is_active(std::uint32_t activity, Count strong_degree) {
  constexpr Count kTouchyDegree = 10;
  return activity > (strong_degree - smaller(strong_degree, kTouchyDegree)) / 2;
}

/// Changes a vertex's part in the sums of `community`. One of `before` and `after` may be null.
template <class Add>
PCMA_PORTABLE Activity recount(Community& community, const Membership* before,
                               const Membership* after, Add add) {
  const Membership was = before != nullptr ? *before : Membership{};
  const Membership is = after != nullptr ? *after : Membership{};
  community.size.change(before != nullptr ? 1 : 0, after != nullptr ? 1 : 0, add);
  community.links.change(was.links, is.links, add);
  community.propensity.change(was.propensity, is.propensity, add);
  community.log_ratio.change(was.log_ratio, is.log_ratio, add);
  if (after == nullptr) return kLeft;
  if (before != nullptr) return kNothing;
  return community.in_burn_in ? kJoinedSeed : kJoined;
}

}  // namespace pcma
