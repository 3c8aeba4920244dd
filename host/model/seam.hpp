#pragma once

#include <memory>

#include "model/model.hpp"

// The seam between the model and the hardware. Every side of it gives the same bits.

namespace pcma {

/// The work on one model that reads every link.
class SetSolver {
 public:
  virtual ~SetSolver() = default;

  /// Gives each active vertex of each wave in turn its best set, against the model as the wave
  /// found it, and activates the neighbours of those that changed. No vertex is in two waves.
  virtual void sweep(const Ragged<VertexId>& waves, const Context& context) = 0;

  /// The strong links whose ends share no community.
  virtual Graph unexplained_links(const Context& context) = 0;

  /// For each member of each row, its strong links to the other members.
  virtual Ragged<std::uint32_t> inner_links(const Cover& cover, const Context& context) = 0;

  /// Says that something else has changed the sets of `vertices`.
  virtual void notice(std::span<const VertexId> /*vertices*/) {}
};

class SweepBackend {
 public:
  virtual ~SweepBackend() = default;

  /// `model` must outlive the result, and may change between its calls.
  virtual std::unique_ptr<SetSolver> set_solver(Model& model, const Context& context) = 0;
};

}  // namespace pcma
