#pragma once

#include <cstdint>

#include "graph/numbering.hpp"

namespace pcma {

struct AssembledGraph {
  Graph graph;
  std::uint64_t self_loops = 0;
  std::uint64_t repeats = 0;  ///< Edges given again, in either direction.
};

/// Builds the simple graph of `edges`.
AssembledGraph assemble(NumberedEdges edges, const Context& context);

}  // namespace pcma
