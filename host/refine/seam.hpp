#pragma once

#include <memory>

#include "refine/model.hpp"

// The seam between the refinement and the hardware.

namespace pcma {

/// The decisions of one sweep.
class SetSolver {
 public:
  virtual ~SetSolver() = default;

  /// The best set of each of `vertices`, against the model as it stands. That of a vertex does not
  /// depend on which others are asked for.
  virtual Ragged<Membership> solve(std::span<const VertexId> vertices, const Context& context) = 0;
};

/// `model` must outlive the result, and may change between its calls.
using MakeSetSolver = std::unique_ptr<SetSolver> (*)(const Model& model, const Context& context);

std::unique_ptr<SetSolver> make_cpu_set_solver(const Model& model, const Context& context);

}  // namespace pcma
