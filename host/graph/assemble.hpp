#pragma once

#include <cstdint>

#include "graph/numbering.hpp"

namespace pcma {

struct AssembledGraph {
  Graph graph;
  std::uint64_t self_loops = 0;
  std::uint64_t repeats = 0;  ///< Arcs given again.
  std::uint64_t one_way = 0;  ///< Pairs with an arc in one direction,
  std::uint64_t two_way = 0;  ///< and in both.
};

enum class Arcs { either_way, both_ways };

/// Builds the simple graph of `edges`, with an edge for each pair that has `needed` arcs. Its
/// weight is the sum of theirs.
AssembledGraph assemble(NumberedEdges edges, Arcs needed, const Context& context);

/// The graph on `0..vertex_count` of some blocks of edges. Each is made twice, so that they are
/// never all in memory.
Graph assemble_blocks(std::size_t vertex_count, std::size_t blocks,
                      const std::function<std::vector<Edge>(std::size_t)>& make_block,
                      const Context& context);

}  // namespace pcma
