#pragma once

#include "partition/sweep.hpp"

namespace pcma {

/// `found`, or a partition of higher modularity at `resolution`.
///
/// The vertices that it and all of `others` keep together are merged first, and Louvain's method
/// goes on from these core groups (Ovelgönne and Geyer-Schulz 2013), once for each of `others`.
/// That undoes the unlucky mergers of any one run, so the result repeats better too.
Cover best_of_ensemble(const WeightedNetwork& network, const Cover& found,
                       std::span<const Cover> others, double resolution, const Tuning& tuning,
                       std::uint64_t key, const Context& context);

}  // namespace pcma
