#pragma once

#include <cstdint>
#include <span>

#include "core/portable.hpp"

// The model's plain values, which a GPU holds just as the host does. A link is an edge as one of
// its ends sees it, and a vertex's set is its memberships.

namespace pcma {

using CommunityId = std::uint32_t;

/// Of links, communities or link terms at one vertex.
using Count = std::uint32_t;

/// Up to this degree, one link to a community may be worth a membership. A vertex with more needs
/// two, if any community has two.
inline constexpr Count kFewLinks = 4;

/// Above this degree a vertex is a hub: its links lead everywhere, so the search does not follow
/// them.
inline constexpr Count kHubLinks = 1000;

/// A vertex with more links takes no part in the model, and gets a community only from a partition.
/// It could be in thousands, and each of its neighbours would have to read them all.
inline constexpr Count kMostLinks = 20'000;

/// A vertex's count of communities above this is too rare to learn from, and follows the guess.
inline constexpr Count kLearnedCounts = 20;

/// One vertex in one community. The counts are real numbers, since communities share links.
struct Membership {
  CommunityId community;
  float links;       ///< n: how many of the vertex's links the community accounts for.
  float propensity;  ///< k, Ball's θ: the posterior mean of n, which lies toward the usual.
  float log_ratio;   ///< The log-likelihood ratio of the vertex's links, with it and without.

  bool operator==(const Membership&) const = default;
};

/// One vertex's memberships, in ascending order of community.
using Set = std::span<const Membership>;

/// Null, if it is not there.
PCMA_PORTABLE const Membership* find_membership(Set set, CommunityId community) {
  if (set.empty()) return nullptr;
  const Membership* last_not_above = set.data();
  for (std::size_t left = set.size(); left > 1; left -= left / 2)
    last_not_above += last_not_above[left / 2].community <= community ? left / 2 : 0;
  return last_not_above->community == community ? last_not_above : nullptr;
}

/// How a `Sum` is added to, where no other thread does the same.
struct AddAlone {
  void operator()(std::int64_t& sum, std::int64_t step) const { sum += step; }
};

/// A sum of real numbers, kept as a whole number of small units so that threads can add to it in
/// any order and get the same result. It holds up to 2⁴⁷.
class Sum {
 public:
  PCMA_PORTABLE double value() const { return static_cast<double>(units_) / kUnits; }

  /// Takes `before` out and puts `after` in.
  template <class Add = AddAlone>
  PCMA_PORTABLE void change(float before, float after, Add add = {}) {
    add(units_, in_units(after) - in_units(before));
  }

  bool operator==(const Sum&) const = default;

 private:
  static constexpr float kUnits = 1 << 16;
  PCMA_PORTABLE static std::int64_t in_units(float value) {
    return static_cast<std::int64_t>(value * kUnits);
  }

  std::int64_t units_ = 0;
};

/// The sums over a community's memberships.
struct Community {
  Sum size;
  Sum links;
  Sum propensity;  ///< κ
  Sum log_ratio;
  bool in_burn_in = true;  ///< It is a seed, and has had too few sweeps to be judged.

  /// μ: a member's mean links in it, and its weight in the Dirichlet prior. A seed of strangers
  /// must not make it 0.
  PCMA_PORTABLE double usual_links() const { return larger(0.5, links.value() / size.value()); }

  /// κ as one member sees it, which rounding must not make 0 either.
  PCMA_PORTABLE float propensity_without(float own) const {
    return static_cast<float>(larger(1e-3, propensity.value() - own));
  }

  bool operator==(const Community&) const = default;
};

}  // namespace pcma
