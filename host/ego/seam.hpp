#pragma once

#include <memory>

#include "core/parallel.hpp"
#include "ego/rounds.hpp"
#include "ego/views.hpp"
#include "pcma/steps.hpp"

// The seam between Step 1 and the hardware.

namespace pcma {

inline constexpr std::string_view kEgoStage = "finding partial communities";

/// Step 1 for one graph.
class EgoSolver {
 public:
  virtual ~EgoSolver() = default;

  /// The partial communities of `egos`, in order. Those of an ego do not depend on the others.
  virtual PartialCommunities solve_each(std::span<const VertexId> egos, const Context& context) = 0;

  PartialCommunities solve(Range egos, const Context& context);

  /// Those that `partials_in_rounds` takes.
  PartialCommunities solve_in_rounds(const Graph& graph, std::uint64_t seed,
                                     const Context& context);
};

class EgoBackend {
 public:
  virtual ~EgoBackend() = default;

  virtual std::unique_ptr<EgoSolver> ego_solver(const EgoViews& egos, const EgoOptions& options,
                                                const Context& context) = 0;
};

}  // namespace pcma
