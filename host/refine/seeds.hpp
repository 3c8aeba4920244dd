#pragma once

#include "pcma/steps.hpp"
#include "refine/model.hpp"

namespace pcma {

/// The places of those `seeds` that do not lie mostly within a better attested one. The paper's
/// steps leave many such views of one community.
Buffer<std::uint32_t> distinct_seeds(const Communities& seeds, std::size_t vertex_count,
                                     const Context& context);

/// Whether three in four memberships are in communities with few links for their size, or there are
/// none.
bool has_sparse_communities(const Model& model);

/// Seeds among the unexplained links, the `rest`: a vertex, and those that it has triangles with.
/// Where communities are sparse, one that is in none tries longer cycles too. `round` varies which
/// vertices go first.
Cover short_cycles(const Model& model, const Graph& rest, std::uint64_t round,
                   const Context& context);

/// Those of `seeds` that would explain enough of the `rest` to be worth their sweeps.
Cover adding_something(const Model& model, const Graph& rest, const Cover& seeds,
                       const Context& context);

/// Wider copies of sparse communities. One stops growing when each outsider that belongs has only
/// one link to it, but those outsiders are linked to each other, and can join together.
Cover widened(const Model& model, const Graph& rest, const Context& context);

/// The vertices of high degree, if they are most of the graph and most of their pairs are linked.
/// The background explains such a set as well as a community does, since it has nothing to be told
/// from.
Cover lone_dense_set(const Graph& graph, const Context& context);

/// Adds each connected component that is a clique and in no community. Among thousands of vertices,
/// a triangle does not pay for naming three of them, but nobody would dispute it.
void add_separate_cliques(const Graph& graph, Cover& cover, const Context& context);

}  // namespace pcma
