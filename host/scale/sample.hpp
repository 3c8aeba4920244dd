#pragma once

#include <vector>

#include "pcma/graph.hpp"

namespace pcma {

/// How many a sample of `edges` has.
std::size_t neighbourhoods_for(std::uint64_t edges);

/// The vertices of a few neighbourhoods with about so many `edges` among them, in ascending order.
///
/// A random sample of vertices would hold only shreds of each community. So a neighbourhood grows
/// from a random edge by the vertex that is best linked to it, which completes one community after
/// another.
std::vector<VertexId> sample_neighbourhoods(const Graph& graph, std::uint64_t edges,
                                            std::uint64_t key, const Context& context);

}  // namespace pcma
