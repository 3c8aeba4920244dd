#pragma once

#include "graph/subgraph.hpp"
#include "pcma/steps.hpp"

namespace pcma {

/// The places of those `seeds` that do not lie mostly within a better attested one. The paper's
/// steps leave many such views of one community.
Buffer<std::uint32_t> distinct_seeds(const Communities& seeds, std::size_t vertex_count,
                                     const Context& context);

/// The distinct communities that the paper's three steps find on the CPU, with the default preset's
/// parameters.
Cover paper_seeds(const GradedGraph& graded, std::uint64_t key, const Context& context);

}  // namespace pcma
