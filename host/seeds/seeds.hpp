#pragma once

#include "model/model.hpp"

namespace pcma {

/// Whether most memberships are in communities with few links for their size, or there are none.
/// Otherwise the seeds for sparse communities would only cost time.
bool has_sparse_communities(const Model& model);

/// Seeds among the unexplained links, the `rest`: a vertex, and those that it has triangles with.
/// Where communities are sparse, one that is in none tries longer cycles too. `key` varies which
/// vertices go first.
Cover short_cycles(const Model& model, const Graph& rest, std::uint64_t key,
                   const Context& context);

/// Wider copies of sparse communities. One stops growing when each outsider that belongs has only
/// one link to it, but those outsiders are linked to each other, and can join together.
Cover widened(const Model& model, const Graph& rest, const Context& context);

}  // namespace pcma
