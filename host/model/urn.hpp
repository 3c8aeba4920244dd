#pragma once

#include "core/quick_math.hpp"
#include "model/community.hpp"

// The chance of one vertex's links under a mixture of communities whose shares are unknown.
//
// With a Dirichlet prior that is Pólya's urn: the links come one by one, each from a community in
// proportion to its weight, which the link then adds to. Nothing is sampled: a link that several
// could have made is shared among them. Each step waits for the last, so several mixtures are
// evaluated side by side, one in each lane.

namespace pcma {

/// One community's term in the chance of one link.
struct alignas(16) LinkTerm {
  std::uint32_t link;
  std::uint32_t local_id;  ///< The community's number at this vertex.
  float chance;
};

/// Follows the last link term, as its link.
inline constexpr std::uint32_t kNoLink = ~std::uint32_t{0};

struct Links {
  std::uint32_t count;
  const float* background;     ///< The background's chance of each.
  const LinkTerm* link_terms;  ///< In the order of the links.
};

/// The chance of the links is `2^exponent / inverse`, since no float could hold it.
template <class Floats, class Integers>
struct Likelihood {
  Integers exponent;
  Floats inverse;
};

/// The log of how much likelier the links are in urn `a` than in `b`.
PCMA_PORTABLE float log_of_ratio(Likelihood<float, std::int32_t> a,
                                 Likelihood<float, std::int32_t> b) {
  return static_cast<float>(a.exponent - b.exponent) * kLog2 + quick_log(b.inverse / a.inverse);
}

/// `weight_of(local_id)` starts as the community's prior, or 0 in an urn that lacks it, and ends
/// with its shares of the links added. `total` is the sum of all priors. On the CPU the types are
/// vectors, with a lane for each urn.
template <class Integers, class Floats, class WeightOf>
PCMA_PORTABLE Likelihood<Floats, Integers> likelihood_of(const Links& links, Floats background,
                                                         Floats total, WeightOf weight_of) {
  Likelihood<Floats, Integers> likelihood{Integers{}, Floats{} + 1};
  const LinkTerm* next = links.link_terms;
  for (std::uint32_t link = 0; link < links.count; ++link) {
    const Floats by_background = background * links.background[link];
    Floats rate = by_background;
    const LinkTerm* first = next;
    for (; next->link == link; ++next) rate += weight_of(next->local_id) * next->chance;
    const Floats scale = 1 / rate;
    for (; first != next; ++first)
      weight_of(first->local_id) += weight_of(first->local_id) * first->chance * scale;
    background += by_background * scale;

    const auto bits = same_bits<Integers>(likelihood.inverse * (total * scale));
    likelihood.exponent -= (bits - kBitsOfOne) >> kMantissaBits;
    likelihood.inverse = same_bits<Floats>((bits & kMantissaMask) | kBitsOfOne);
    total += 1;
  }
  return likelihood;
}

}  // namespace pcma
