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

  /// The partial communities of `egos`, in order. Those of an ego do not depend on the range.
  virtual PartialCommunities solve(Range egos, const Context& context) = 0;

  /// Those that `partials_in_rounds` takes. Unless it can pick egos singly, a solver takes them
  /// all.
  virtual PartialCommunities solve_in_rounds(const Graph& graph, const Context& context) {
    const Range all{0, graph.vertex_count()};
    return thin_out(graph, solve(all, part_of(context, kEgoStage, all, all.size())), context);
  }
};

class EgoBackend {
 public:
  virtual ~EgoBackend() = default;

  virtual std::unique_ptr<EgoSolver> ego_solver(const EgoViews& egos, const EgoOptions& options,
                                                const Context& context) = 0;
};

}  // namespace pcma
