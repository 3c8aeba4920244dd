#pragma once

#include <memory>

#include "refine/model.hpp"

// The seam between the refinement and the hardware. Every side of it gives the same bits.

namespace pcma {

/// The work on one model that reads every link.
class SetSolver {
 public:
  virtual ~SetSolver() = default;

  /// Gives each restless vertex of each wave in turn its best set, against the model as the wave
  /// found it, and stirs the neighbours of those that changed. No vertex is in two waves.
  virtual void sweep(const Ragged<VertexId>& waves, const Context& context) = 0;

  /// Says that something else has changed the sets of `vertices`.
  virtual void notice(std::span<const VertexId> /*vertices*/) {}
};

class RefineBackend {
 public:
  virtual ~RefineBackend() = default;

  /// `model` must outlive the result, and may change between its calls.
  virtual std::unique_ptr<SetSolver> set_solver(Model& model, const Context& context) = 0;
};

/// The CPU's side. It holds no state.
RefineBackend& cpu_refine_backend();

}  // namespace pcma
