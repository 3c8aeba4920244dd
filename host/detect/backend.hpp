#pragma once

#include <memory>
#include <string>

#include "core/parallel.hpp"
#include "ego/views.hpp"
#include "merge/matrix.hpp"
#include "pcma/steps.hpp"

// The two seams between the method and the hardware. Everything around them is written once.

namespace pcma {

/// Step 1 for one graph.
class EgoSolver {
 public:
  virtual ~EgoSolver() = default;

  /// The partial communities of `egos`, in order. Those of an ego do not depend on the range.
  virtual PartialCommunities solve(Range egos, const Context& context) = 0;
};

/// The sparse product S·Sᵀ for one round of Step 2.
class OverlapSolver {
 public:
  virtual ~OverlapSolver() = default;

  /// For each of `rows`, the changed rows that it may merge with, in any order. A pair of two
  /// changed rows stands once, under the later one.
  virtual Ragged<Candidate> solve(Range rows, const Context& context) = 0;
};

class Backend {
 public:
  virtual ~Backend() = default;

  virtual std::string name() const = 0;

  /// What a user should be told about the work so far.
  virtual std::vector<std::string> notes() const { return {}; }

  virtual std::unique_ptr<EgoSolver> ego_solver(const EgoViews& egos, const EgoOptions& options,
                                                const Context& context) = 0;

  /// `matrix` must outlive the result.
  virtual std::unique_ptr<OverlapSolver> overlap_solver(const ScoreMatrix& matrix,
                                                        const Thresholds& options,
                                                        const Context& context) = 0;
};

std::unique_ptr<Backend> make_cpu_backend();

}  // namespace pcma
