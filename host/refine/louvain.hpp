#pragma once

#include <vector>

#include "core/rows.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// The group of each vertex, as a number below the vertex count.
using Grouping = Buffer<std::uint32_t>;

/// Louvain's method (Blondel et al. 2008) at one falling resolution after another. Each starts from
/// the groups of the last, so all of them together cost little more than one.
class Louvain {
 public:
  /// Runs with different keys visit the vertices in different orders.
  Louvain(Graph graph, std::uint64_t key, Context context);

  /// Merges groups while modularity at `resolution` gains. In the result, single vertices have
  /// moved again, which mends what was grouped too early.
  Grouping coarsen(double resolution);

  struct Link {
    std::uint32_t to;
    float weight;
  };

  /// A graph whose vertices are groups.
  struct Quotient {
    Ragged<Link> links;
    std::vector<std::uint64_t> volumes;
  };

 private:
  template <class Network>
  bool merge_some(const Network& network, double resolution);

  Graph graph_;
  std::uint64_t key_;
  Context context_;
  Grouping groups_;
  std::optional<Quotient> quotient_;  // Of `groups_`, once any two vertices have merged.
};

}  // namespace pcma
