#pragma once

#include <memory>

#include "refine/seam.hpp"

namespace pcma {

/// A graph as modularity sees it: each link weighs its grade's `Weighting::pulls`.
/// Copies share their storage.
class WeighedGraph {
 public:
  /// `backend` moves its vertices, and must outlive it.
  WeighedGraph(Graph graph, Weighting weighting, const Context& context,
               RefineBackend& backend = cpu_refine_backend());

  const Graph& graph() const { return graph_; }
  const Weighting& weighting() const { return weighting_; }
  double volume() const { return volume_; }
  RefineBackend& backend() const { return *backend_; }

  /// Calls `work` with a `Graph`, or with a `Quotient` if the links differ.
  decltype(auto) visit(auto work) const { return weighed_ ? work(*weighed_) : work(graph_); }

 private:
  Graph graph_;
  Weighting weighting_;
  std::shared_ptr<const Quotient> weighed_;
  double volume_;
  RefineBackend* backend_;
};

/// Later passes move a few vertices to and fro, and gain next to nothing.
inline constexpr int kMostPasses = 4;

/// Moves single vertices between `groups`, while modularity at `resolution` gains.
void mend(const WeighedGraph& graph, Grouping& groups, double resolution, std::uint64_t key,
          int passes, const Context& context);

/// Louvain's method (Blondel et al. 2008) at one falling resolution after another. Each starts from
/// the groups of the last, so all of them together cost little more than one.
class Louvain {
 public:
  /// Runs with different keys visit the vertices in different orders.
  Louvain(WeighedGraph graph, std::uint64_t key, Context context);

  /// Merges groups while modularity at `resolution` gains. In the result, single vertices have
  /// moved again, which mends what was grouped too early.
  Grouping coarsen(double resolution, int mending_passes);

 private:
  template <class Network>
  bool merge_some(const Network& network, double resolution);

  WeighedGraph graph_;
  std::uint64_t key_;
  Context context_;
  Grouping groups_;
  std::optional<Quotient> quotient_;  // Of `groups_`, once any two vertices have merged.
};

}  // namespace pcma
