#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "merge/matrix.hpp"

namespace pcma {

/// What a row knows of its overlap with another, in a form that mergers cannot make stale.
///
/// When either side merges, the link still holds for the part that it was measured on. Links that
/// come to name the same community are added up, and are exact once they cover the pair's capacity.
struct Link {
  RowId row;
  std::uint64_t overlap;
  std::uint64_t covered;  ///< The capacity of the parts that `overlap` was measured on.
};

/// Finds a row's best merger candidate, bmc(A), among the rows that it has links to.
class CandidateSearch {
 public:
  CandidateSearch(const ScoreMatrix& matrix, const MergeOptions& options)
      : matrix_(matrix), options_(options) {}

  /// Returns the best pairing that passes the thresholds, with its exact overlap. `links` is left
  /// with at most one link a community, and with the overlaps that had to be worked out.
  std::optional<Pairing> best_for(RowId row, std::vector<Link>& links);

 private:
  struct Open {
    double bound;
    std::uint32_t link;
  };

  void combine(RowId row, std::vector<Link>& links);

  const ScoreMatrix& matrix_;
  MergeOptions options_;
  std::vector<std::uint32_t> places_;
  std::vector<Open> open_;
};

}  // namespace pcma
