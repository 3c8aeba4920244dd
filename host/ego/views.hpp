#pragma once

#include <string>
#include <vector>

#include "pcma/graph.hpp"
#include "pcma/options.hpp"

namespace pcma {

/// A graph, and the neighbours that each vertex looks at as an ego.
struct EgoViews {
  Graph graph;

  /// Unlike in a true graph, a vertex may list another that does not list it. Where no bound
  /// applies, this is `graph` itself.
  Graph views;

  std::uint32_t min_degree = 0;    ///< d: a vertex of lower degree in `graph` sees nothing.
  std::vector<std::string> notes;  ///< Where a bound applied.
};

/// Applies the bounds on the work for one ego.
EgoViews view_egos(const Graph& graph, const EgoOptions& options, const Context& context);

}  // namespace pcma
