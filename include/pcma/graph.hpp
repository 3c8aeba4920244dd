#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "pcma/context.hpp"
#include "pcma/export.hpp"

namespace pcma {

using VertexId = std::uint32_t;

struct Edge {
  VertexId source;
  VertexId target;

  bool operator==(const Edge&) const = default;
};

namespace detail {
struct GraphAccess;
}

/// An immutable, simple, undirected graph, with or without weights. Copies share their storage.
///
/// Vertices are numbered in the order of their labels: whole numbers by value, then text by its
/// bytes. So the order in which edges were given leaves no trace.
class PCMA_API Graph {
 public:
  Graph();

  std::size_t vertex_count() const { return offsets_.size() - 1; }
  std::uint64_t edge_count() const { return neighbours_.size() / 2; }

  std::uint32_t degree(VertexId vertex) const {
    return static_cast<std::uint32_t>(offsets_[vertex + 1] - offsets_[vertex]);
  }

  /// In ascending order.
  std::span<const VertexId> neighbours(VertexId vertex) const {
    return {neighbours_.data() + offsets_[vertex], degree(vertex)};
  }

  std::string_view label(VertexId vertex) const {
    return {labels_.data() + label_offsets_[vertex], labels_.data() + label_offsets_[vertex + 1]};
  }

  std::optional<VertexId> find(std::string_view label) const;

  /// All lists of neighbours, end to end. That of `v` starts at `offsets()[v]`.
  std::span<const VertexId> adjacency() const { return neighbours_; }
  std::span<const std::uint64_t> offsets() const { return offsets_; }

  /// Whatever is given a weighted graph uses its weights.
  bool is_weighted() const { return !weights_.empty(); }

  /// Positive, and in step with `adjacency()` or `neighbours(vertex)`. Empty without weights.
  std::span<const double> weights() const { return weights_; }
  std::span<const double> weights(VertexId vertex) const {
    return is_weighted() ? weights_.subspan(offsets_[vertex], degree(vertex)) : weights_;
  }

 private:
  friend struct detail::GraphAccess;

  std::span<const std::uint64_t> offsets_;
  std::span<const VertexId> neighbours_;
  std::span<const std::uint64_t> label_offsets_;
  std::span<const char> labels_;
  std::span<const double> weights_;
  std::shared_ptr<const void> storage_;
};

/// The graph on vertices `0..vertex_count`, without self-loops and repeats.
PCMA_API Graph make_graph(std::size_t vertex_count, std::span<const Edge> edges,
                          const Context& context = {});

/// The same for named vertices. `edges` index into `labels`, which must be distinct. The graph
/// renumbers them: use `Graph::find` and `Graph::label` to go between the two.
PCMA_API Graph make_graph(std::span<const std::string> labels, std::span<const Edge> edges,
                          const Context& context = {});

/// Arcs as another library holds them.
struct ArcList {
  /// The ends index into `labels`. Without labels they are the labels, as numbers below 2³¹.
  std::span<const Edge> arcs;
  std::span<const std::string> labels = {};  ///< Distinct.
  std::uint32_t vertex_count = 0;  ///< Without labels, the numbers below this are all vertices.
  bool reciprocal = false;         ///< An edge takes an arc both ways, and not just either way.

  /// One for each arc, or none. Those between the same two vertices add up, whichever way they go.
  /// Zero is no arc, and one that is negative or not finite is an error.
  std::span<const double> weights = {};
};

/// The general form of `make_graph`. It renumbers the vertices in the order of their labels.
PCMA_API Graph graph_of_arcs(const ArcList& list, const Context& context = {});

}  // namespace pcma
