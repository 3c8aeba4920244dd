#pragma once

#include "merge/candidates.hpp"

namespace pcma {

/// A region's overlaps are held as a dense matrix, which at this size stays in the L2 cache.
inline constexpr std::size_t kMaxRegion = 256;

/// Groups of rows that mostly merge among themselves.
struct Regions {
  /// Each has 2 to `kMaxRegion` rows, ascending.
  Ragged<RowId> rows;

  /// For each of those rows, its best pairing outside its region, or one with no overlap.
  Ragged<Pairing> rivals;
};

/// The best pair of all is within one region. The result does not depend on the order of `pairs`.
Regions find_regions(const ScoreMatrix& matrix, const CandidatePairs& pairs,
                     const Context& context);

}  // namespace pcma
