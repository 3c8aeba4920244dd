#pragma once

#include <cstdint>
#include <vector>

#include "pcma/context.hpp"
#include "pcma/cover.hpp"

namespace pcma {

struct GraphStats {
  std::uint64_t isolated = 0;
  std::uint32_t median_degree = 0;
  std::uint32_t max_degree = 0;
  std::uint64_t triangles = 0;
  double mean_clustering = 0;  ///< Over all vertices; one with under two neighbours counts as 0.
  double in_triangles = 0;     ///< The share of vertices that are in one.

  /// The share of vertices whose neighbours have at least two links among them each, on average.
  /// That is the paper's condition for partial communities, ⟨k_nn⟩ ≥ 2.
  double well_knit = 0;

  /// Over the edges of a weighted graph.
  double total_weight = 0;
  double min_weight = 0;
  double median_weight = 0;
  double max_weight = 0;
};

PCMA_API GraphStats graph_stats(const Graph& graph, const Context& context = {});

struct CoverStats {
  std::vector<std::uint64_t> memberships;  ///< At `c`, the vertices that are in `c` communities.
  std::vector<std::uint64_t> overlaps;     ///< At `s` > 0, the pairs of communities that share `s`.
};

PCMA_API CoverStats cover_stats(const Graph& graph, const Cover& cover,
                                const Context& context = {});

}  // namespace pcma
