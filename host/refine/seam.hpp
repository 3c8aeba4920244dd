#pragma once

#include <memory>
#include <variant>

#include "refine/model.hpp"
#include "refine/quotient.hpp"

// The seam between the refinement and the hardware. Every side of it gives the same bits.

namespace pcma {

/// The work on one model that reads every link.
class SetSolver {
 public:
  virtual ~SetSolver() = default;

  /// Gives each restless vertex of each wave in turn its best set, against the model as the wave
  /// found it, and stirs the neighbours of those that changed. No vertex is in two waves.
  virtual void sweep(const Ragged<VertexId>& waves, const Context& context) = 0;

  /// The firm links whose ends share no community.
  virtual Graph unexplained_links(const Context& context) = 0;

  /// For each member of each row, its firm links to the other members.
  virtual Ragged<std::uint32_t> inner_links(const Cover& cover, const Context& context) = 0;

  /// Says that something else has changed the sets of `vertices`.
  virtual void notice(std::span<const VertexId> /*vertices*/) {}
};

/// The inner loop of Louvain's method: wave by wave, each vertex moves to the group that gains
/// most, and again in a later wave or pass if a neighbour has moved away from it.
struct Moving {
  std::variant<const Graph*, const Quotient*> network;
  double pull;        ///< See `gain_in_group`.
  std::uint64_t key;  ///< Of the waves.
  int passes;         ///< At most.
};

class RefineBackend {
 public:
  virtual ~RefineBackend() = default;

  /// `model` must outlive the result, and may change between its calls.
  virtual std::unique_ptr<SetSolver> set_solver(Model& model, const Context& context) = 0;

  virtual void move_vertices(const Moving& moving, Grouping& groups, const Context& context) = 0;
};

/// The CPU's side. It holds no state.
RefineBackend& cpu_refine_backend();

}  // namespace pcma
