#pragma once

#include <memory>

#include "core/parallel.hpp"
#include "merge/matrix.hpp"

// The seam between Step 2 and the hardware.

namespace pcma {

/// The sparse product S·Sᵀ for one round of Step 2.
class OverlapSolver {
 public:
  virtual ~OverlapSolver() = default;

  /// For each of `rows`, the changed rows that it may merge with, in any order. A pair of two
  /// changed rows stands once, under the later one.
  virtual Ragged<CandidatePair> solve(Range rows, const Context& context) = 0;
};

class OverlapBackend {
 public:
  virtual ~OverlapBackend() = default;

  /// `matrix` must outlive the result.
  virtual std::unique_ptr<OverlapSolver> overlap_solver(const ScoreMatrix& matrix,
                                                        const Thresholds& options,
                                                        const Context& context) = 0;
};

}  // namespace pcma
