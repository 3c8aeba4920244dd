#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "core/rows.hpp"
#include "merge/score_row.hpp"

namespace pcma {

/// The score matrix S, a row for each partial community. A merger takes the lower of its two rows.
struct ScoreMatrix {
  std::size_t vertex_count = 0;
  std::vector<ScoreRow> rows;

  /// For each row, one that absorbed it, or itself.
  Buffer<RowId> parents;

  /// The rows that changed in the last round, ascending. No other two rows may merge.
  Buffer<RowId> changed;

  /// The row that now holds the community of `row`.
  RowId root(RowId row) const {
    while (parents[row] != row) row = parents[row];
    return row;
  }
};

/// Whether `row` is alive and heavy enough to reach t_f0 with any other.
inline bool can_pair(const ScoreRow& row, const Thresholds& options) {
  return !row.is_absorbed() && static_cast<double>(row.mass().weight) >= options.min_overlap;
}

/// An entry of S·Sᵀ that passes t_fs and t_f0.
struct alignas(8) CandidatePair {
  /// Stands for any overlap this large. Those are worked out again when needed.
  static constexpr std::uint32_t kHugeOverlap = std::numeric_limits<std::uint32_t>::max();

  static CandidatePair of(RowId row, std::uint64_t overlap) {
    return {row, static_cast<std::uint32_t>(std::min<std::uint64_t>(overlap, kHugeOverlap))};
  }

  RowId row;
  std::uint32_t overlap;

  auto operator<=>(const CandidatePair&) const = default;
};

inline std::uint64_t exact_overlap(const ScoreRow& a, const ScoreRow& b, CandidatePair listed) {
  return listed.overlap == CandidatePair::kHugeOverlap ? overlap(a, b) : listed.overlap;
}

}  // namespace pcma
