#pragma once

#include "partition/network.hpp"

namespace pcma {

/// A partition into a few large blocks, from the Bethe Hessian (Saade, Krzakala and Zdeborová
/// 2014). All vertices are in one group if no eigenvector stands out from the noise.
///
/// Louvain's method builds groups from below, and so misses sparse blocks in which no small set is
/// any denser than chance.
Grouping spectral_partition(const WeightedNetwork& network, std::uint64_t key,
                            const Context& context);

}  // namespace pcma
