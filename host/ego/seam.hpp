#pragma once

#include <memory>

#include "core/parallel.hpp"
#include "ego/views.hpp"
#include "pcma/steps.hpp"

// The seam between Step 1 and the hardware.

namespace pcma {

/// Step 1 for one graph.
class EgoSolver {
 public:
  virtual ~EgoSolver() = default;

  /// The partial communities of `egos`, in order. Those of an ego do not depend on the range.
  virtual PartialCommunities solve(Range egos, const Context& context) = 0;
};

class EgoBackend {
 public:
  virtual ~EgoBackend() = default;

  virtual std::unique_ptr<EgoSolver> ego_solver(const EgoViews& egos, const EgoOptions& options,
                                                const Context& context) = 0;
};

}  // namespace pcma
