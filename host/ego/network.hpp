#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/rows.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// A vertex's neighbours and the edges among them. The ego's own edges are implied.
///
/// Neighbours that have no edge here are left out, and so are pairs that have only each other.
struct EgoNetwork {
  VertexId ego = 0;
  std::span<const VertexId> neighbours;  ///< Ascending.
  std::span<const Edge> edges;           ///< Indices into `neighbours`; source < target, ascending.

  std::uint32_t size() const { return static_cast<std::uint32_t>(neighbours.size()); }
};

/// Cuts ego networks out of a graph, reusing its memory.
class EgoExtractor {
 public:
  /// `lower_degrees` is that of `count_lower_neighbours`.
  EgoExtractor(const Graph& graph, std::span<const std::uint32_t> lower_degrees);

  /// The result is valid until the next call.
  EgoNetwork extract(VertexId ego);

 private:
  std::span<const VertexId> higher_neighbours(VertexId vertex) const {
    return graph_.neighbours(vertex).subspan(lower_degrees_[vertex]);
  }
  void list_edges(std::span<const VertexId> neighbours);
  void prune(std::span<const VertexId> neighbours);

  Graph graph_;
  std::span<const std::uint32_t> lower_degrees_;

  // A hash table of the ego's neighbours, keyed by their low bits.
  std::vector<std::uint8_t> occupied_;
  Buffer<std::uint32_t> first_;
  Buffer<std::uint32_t> next_;

  Buffer<VertexId> hits_;
  Buffer<std::uint32_t> degrees_;
  Buffer<VertexId> kept_;
  Buffer<Edge> edges_;
};

/// For each vertex, how many of its neighbours have lower ids.
Buffer<std::uint32_t> count_lower_neighbours(const Graph& graph, const Context& context);

}  // namespace pcma
