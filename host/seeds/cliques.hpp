#pragma once

#include "pcma/cover.hpp"
#include "tuning/tuning.hpp"

namespace pcma {

/// The near-cliques of a connected `component`, if they hold most of its edges, and else none.
/// Leaves do not count.
///
/// Nobody would dispute these, but a lone clique has nothing to be told from, and a few small ones
/// have too few edges to hold out.
Cover evident_cliques(const Graph& graph, std::span<const VertexId> component,
                      const Tuning& tuning);

}  // namespace pcma
