#pragma once

#include "pcma/steps.hpp"

namespace pcma {

/// The moves of the refinement. bench/ablation.cpp switches each off in turn.
struct RefineMoves {
  bool divide = true;
  bool seed_unexplained = true;
  bool trim = true;
  bool require_credibility = true;
};

Communities refine(const Graph& graph, const Communities& seeds, const RefineOptions& options,
                   const RefineMoves& moves, const Context& context);

}  // namespace pcma
