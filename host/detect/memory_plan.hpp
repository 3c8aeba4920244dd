#pragma once

#include "ego/views.hpp"
#include "pcma/context.hpp"

namespace pcma {

/// The context for the stages of a run: its `memory` is what they may use beside the graph, and it
/// has no more threads than there is room for. Throws if `context.memory` is set and too small.
Context fit_to_memory(const Graph& graph, const EgoViews& egos, const Options& options,
                      std::vector<std::string>& notes, const Context& context);

}  // namespace pcma
