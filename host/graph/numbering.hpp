#pragma once

#include <vector>

#include "graph/edge_batch.hpp"

namespace pcma {

/// Edges between vertex ids, in no particular order.
struct NumberedEdges {
  Labels labels;
  std::vector<Buffer<Edge>> blocks;
  std::vector<Buffer<double>> weights = {};  ///< In step with `blocks`, if there are any.
};

/// Gives the vertices of all batches their ids, in the canonical order of their labels.
NumberedEdges number_vertices(std::vector<EdgeBatch> batches, const Context& context);

/// The labels "0", "1", ... of `count` vertices.
Labels counting_labels(std::size_t count, const Context& context);

}  // namespace pcma
