#pragma once

#include <memory>
#include <numeric>
#include <span>

#include "core/rows.hpp"
#include "graph/labels.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// The arrays of a graph.
struct GraphArrays {
  std::span<const std::uint64_t> offsets;
  std::span<const VertexId> neighbours;
  std::span<const std::uint64_t> label_offsets;
  std::span<const char> labels;
  std::span<const double> weights = {};
};

struct detail::GraphAccess {
  static GraphArrays arrays(const Graph& graph) {
    return {graph.offsets_, graph.neighbours_, graph.label_offsets_, graph.labels_, graph.weights_};
  }

  /// A graph over arrays that `storage` keeps alive and that already keep `Graph`'s promises.
  static Graph over(const GraphArrays& arrays, std::shared_ptr<const void> storage) {
    Graph graph;
    graph.offsets_ = arrays.offsets;
    graph.neighbours_ = arrays.neighbours;
    graph.label_offsets_ = arrays.label_offsets;
    graph.labels_ = arrays.labels;
    graph.weights_ = arrays.weights;
    graph.storage_ = std::move(storage);
    return graph;
  }
};

inline GraphArrays arrays_of(const Graph& graph) { return detail::GraphAccess::arrays(graph); }

/// A graph that owns its arrays, which already keep `Graph`'s promises.
Graph adopt_graph(Ragged<VertexId> adjacency, Labels labels, Buffer<double> weights = {});

/// `graph` with other `adjacency`, without weights, and sharing its labels.
Graph with_links(const Graph& graph, Ragged<VertexId> adjacency);

Graph without_weights(const Graph& graph);

/// A weighted graph without its edges that are lighter than `least`.
Graph edges_from_weight(const Graph& graph, double least, const Context& context);

/// 1, in a graph without weights.
inline double weight_at(const Graph& graph, VertexId vertex, std::size_t link) {
  return graph.is_weighted() ? graph.weights(vertex)[link] : 1;
}

/// The sum of the weights at `vertex`.
inline double strength_of(const Graph& graph, VertexId vertex) {
  const auto weights = graph.weights(vertex);
  return graph.is_weighted() ? std::accumulate(weights.begin(), weights.end(), 0.0)
                             : graph.degree(vertex);
}

}  // namespace pcma
