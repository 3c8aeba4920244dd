#pragma once

#include "pcma/steps.hpp"
#include "refine/model.hpp"

namespace pcma {

/// The places of those `seeds` that do not lie mostly within a better attested one. The paper's
/// steps leave many such views of one community.
Buffer<std::uint32_t> distinct_seeds(const Communities& seeds, std::size_t vertex_count,
                                     const Context& context);

/// Seeds among the links that no community explains: a vertex, and those that it has triangles of
/// such links with. `round` varies which vertices go first.
Cover unexplained_triangles(const Model& model, std::uint64_t round, const Context& context);

/// The vertices of high degree, if they are most of the graph and most of their pairs are linked.
/// The background explains such a set as well as a community does, since it has nothing to be told
/// from.
Cover lone_dense_set(const Graph& graph, const Context& context);

/// Adds each connected component that is a clique and in no community. Among thousands of vertices,
/// a triangle does not pay for naming three of them, but nobody would dispute it.
void add_separate_cliques(const Graph& graph, Cover& cover, const Context& context);

}  // namespace pcma
