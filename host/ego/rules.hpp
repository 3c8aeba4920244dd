#pragma once

#include <cstdint>

#include "core/portable.hpp"
#include "core/random.hpp"
#include "pcma/options.hpp"

// The decisions of Step 1 that every back end must make alike.

namespace pcma {

/// The EM calls the communities that it seeks colours. A vertex's colours fit in one word.
inline constexpr std::uint32_t kMaxColours = 32;

/// A partial community has at least this many members besides its ego.
inline constexpr std::uint32_t kMinNeighbours = 2;

/// Expected edge ends never fall below this, which rules out denormals and division by zero.
inline constexpr float kMinEnds = 1e-9F;

/// K for an ego network of `size` neighbours with `edges` among them.
///
/// On a clique the EM converges to colours that all have everyone alike, so one will do.
PCMA_PORTABLE std::uint32_t colour_count(const EgoOptions& options, std::uint32_t size,
                                         std::uint64_t edges) {
  if (2 * edges == std::uint64_t{size} * (size - 1)) return 1;
  if (options.communities != 0) return options.communities;
  return smaller(3 + size / 10, options.max_communities);
}

/// The most iterations that an ego takes, over all its restarts.
PCMA_PORTABLE std::uint64_t most_passes(const EgoOptions& options) {
  return std::uint64_t{options.restarts} * options.max_iterations;
}

PCMA_PORTABLE std::uint32_t start_key(std::uint64_t seed, std::uint32_t ego,
                                      std::uint32_t restart) {
  return static_cast<std::uint32_t>(subkey(subkey(seed, ego), restart));
}

/// The random edge ends of `colour` that `vertex` starts with. The ego follows its neighbours.
///
/// The start is nearly even, so that the network's own structure breaks the symmetry between the
/// colours. A rougher one settles on worse fits, and takes longer to.
PCMA_PORTABLE float start_ends(std::uint32_t key, std::uint32_t vertex, std::uint32_t colour) {
  std::uint32_t x = key + (vertex * kMaxColours + colour) * 0x9E3779B9U;
  x = (x ^ (x >> 16)) * 0x85EBCA6BU;
  x = (x ^ (x >> 13)) * 0xC2B2AE35U;
  const float uniform = static_cast<float>(static_cast<std::int32_t>(x >> 8)) * 0x1p-24F;
  return 1 + uniform / 4;
}

/// Whether `shared` members are more than `max_overlap` of the `smaller` of two communities.
PCMA_PORTABLE bool overlap_too_much(std::uint32_t shared, std::uint32_t smaller,
                                    const EgoOptions& options) {
  return shared != 0 && static_cast<double>(shared) / smaller > options.max_overlap;
}

/// Whether `size` neighbours with `edges` among them make a partial community.
PCMA_PORTABLE bool is_partial_community(std::uint32_t size, std::uint64_t edges,
                                        const EgoOptions& options) {
  const double pairs = 0.5 * size * (size - 1.0);
  return size >= kMinNeighbours && static_cast<double>(edges) / pairs >= options.min_density;
}

}  // namespace pcma
