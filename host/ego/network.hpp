#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/prefetch_queue.hpp"
#include "core/rows.hpp"
#include "ego/views.hpp"
#include "graph/matcher.hpp"

namespace pcma {

/// A vertex's neighbours and the edges among them. The ego's own edges are implied.
///
/// Neighbours that have no edge here are left out, and so are pairs that have only each other.
struct EgoNetwork {
  VertexId ego = 0;
  std::span<const VertexId> neighbours;    ///< Ascending.
  std::span<const std::uint32_t> degrees;  ///< How many of `edges` each neighbour has.
  std::span<const Edge> edges;  ///< Indices into `neighbours`; source < target, ascending.

  PrefetchQueue* ahead = nullptr;  ///< What cutting out the next ones will read.

  std::uint32_t size() const { return static_cast<std::uint32_t>(neighbours.size()); }
};

/// Cuts ego networks out of a graph, reusing its memory. It fetches ahead for the next ones.
class EgoExtractor {
 public:
  /// `egos` must outlive it.
  explicit EgoExtractor(const EgoViews& egos) : egos_(egos) {}

  /// The result is valid until the next call.
  EgoNetwork extract(VertexId ego) { return extract(ego, ego + 1, ego + 2); }
  EgoNetwork extract(VertexId ego, VertexId next, VertexId after_next);

  /// The edges among all of `ego`'s neighbours.
  std::size_t count_triangles(VertexId ego);

 private:
  void queue(VertexId next, VertexId after_next);

  void list_edges();

  void prune();

  const EgoViews& egos_;
  std::span<const VertexId> neighbours_;

  PrefetchQueue ahead_;
  Matcher matcher_;
  Buffer<IdList> lists_;
  Buffer<std::uint32_t> new_index_;
  Buffer<std::uint32_t> degrees_;
  Buffer<VertexId> kept_;
  Buffer<Edge> edges_;
};

}  // namespace pcma
