#pragma once

#include <memory>
#include <span>

#include "graph/labels.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// The four arrays of a graph.
struct GraphArrays {
  std::span<const std::uint64_t> offsets;
  std::span<const VertexId> neighbours;
  std::span<const std::uint64_t> label_offsets;
  std::span<const char> labels;
};

struct detail::GraphAccess {
  static GraphArrays arrays(const Graph& graph) {
    return {graph.offsets_, graph.neighbours_, graph.label_offsets_, graph.labels_};
  }

  /// A graph over arrays that `storage` keeps alive and that already keep `Graph`'s promises.
  static Graph over(const GraphArrays& arrays, std::shared_ptr<const void> storage) {
    Graph graph;
    graph.offsets_ = arrays.offsets;
    graph.neighbours_ = arrays.neighbours;
    graph.label_offsets_ = arrays.label_offsets;
    graph.labels_ = arrays.labels;
    graph.storage_ = std::move(storage);
    return graph;
  }
};

inline GraphArrays arrays_of(const Graph& graph) { return detail::GraphAccess::arrays(graph); }

/// A graph that owns `adjacency` and `labels`, which already keep `Graph`'s promises.
Graph adopt_graph(Ragged<VertexId> adjacency, Labels labels);

}  // namespace pcma
