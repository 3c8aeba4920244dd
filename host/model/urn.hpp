#pragma once

#include "core/quick_math.hpp"
#include "model/community.hpp"

// The chance of one vertex's links under a mixture of communities whose shares are unknown.
//
// With a Dirichlet prior that is Pólya's urn: the links are drawn one by one, each from a community
// in proportion to its weight, which the link then adds to. Here a link that several could have
// made is shared among them. Each draw waits for the last, so several urns are drawn side by side,
// a lane for each, with other communities in them.

namespace pcma {

/// What one community makes of one link.
struct alignas(16) Sighting {
  std::uint32_t link;
  std::uint32_t part;  ///< The community, by its number at this vertex.
  float chance;
};

/// Follows the last sighting, as its link.
inline constexpr std::uint32_t kNoLink = ~std::uint32_t{0};

struct Links {
  std::uint32_t count;
  const float* background;    ///< The background's chance of each.
  const Sighting* sightings;  ///< In the order of the links.
};

/// The chance of the links is `2^exponent / inverse`, since no float could hold it.
template <class Floats, class Integers>
struct Drawn {
  Integers exponent;
  Floats inverse;
};

/// The log of how much likelier the links are in urn `a` than in `b`.
PCMA_PORTABLE float log_of_ratio(Drawn<float, std::int32_t> a, Drawn<float, std::int32_t> b) {
  return static_cast<float>(a.exponent - b.exponent) * kLog2 + quick_log(b.inverse / a.inverse);
}

/// `weight_of(part)` starts as the part's prior, or 0 in an urn that lacks it, and ends with its
/// shares of the links added. `total` is the sum of all priors. On the CPU the types are
/// vectors, with a lane for each urn.
template <class Integers, class Floats, class WeightOf>
PCMA_PORTABLE Drawn<Floats, Integers> draw_links(const Links& links, Floats background,
                                                 Floats total, WeightOf weight_of) {
  Drawn<Floats, Integers> drawn{Integers{}, Floats{} + 1};
  const Sighting* next = links.sightings;
  for (std::uint32_t link = 0; link < links.count; ++link) {
    const Floats by_background = background * links.background[link];
    Floats rate = by_background;
    const Sighting* first = next;
    for (; next->link == link; ++next) rate += weight_of(next->part) * next->chance;
    const Floats scale = 1 / rate;
    for (; first != next; ++first)
      weight_of(first->part) += weight_of(first->part) * first->chance * scale;
    background += by_background * scale;

    const auto bits = same_bits<Integers>(drawn.inverse * (total * scale));
    drawn.exponent -= (bits - kBitsOfOne) >> kMantissaBits;
    drawn.inverse = same_bits<Floats>((bits & kMantissaMask) | kBitsOfOne);
    total += 1;
  }
  return drawn;
}

}  // namespace pcma
