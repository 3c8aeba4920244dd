#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/rows.hpp"
#include "pcma/graph.hpp"
#include "pcma/options.hpp"

namespace pcma {

/// For each vertex, its neighbours with higher ids. One look-up finds both ends of the list.
/// Copies share their table.
class HigherNeighbours {
 public:
  /// `graph` must outlive it.
  HigherNeighbours(const Graph& graph, const Context& context);

  std::span<const VertexId> of(VertexId vertex) const {
    return {lists_[vertex].begin, lists_[vertex].end};
  }
  const void* address_of(VertexId vertex) const { return &lists_[vertex]; }

 private:
  struct List {
    const VertexId* begin;
    const VertexId* end;
  };

  std::shared_ptr<Buffer<List>> table_;
  List* lists_;
};

/// A graph, and the neighbours that each vertex looks at as an ego.
struct EgoViews {
  Graph graph;
  HigherNeighbours higher;  ///< In `graph`.

  /// Unlike in a true graph, a vertex may list another that does not list it. Where no bound
  /// applies, this is `graph` itself.
  Graph views;
  bool is_bounded = false;

  std::uint32_t min_degree = 0;         ///< d: a vertex of lower degree in `graph` sees nothing.
  std::vector<std::string> notes = {};  ///< Where a bound applied.
};

/// Applies the bounds on the work for one ego. `graph` has no weights, and needs no labels.
EgoViews bound_views(const Graph& graph, const EgoOptions& options, const Context& context);

/// The same for the backbone of `whole`, with notes that name the vertices.
EgoViews view_egos(const Graph& whole, const EgoOptions& options, const Context& context);

}  // namespace pcma
