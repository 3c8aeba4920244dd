#pragma once

#include "graph/subgraph.hpp"

namespace pcma {

struct HeldOutEdge {
  VertexId source;
  VertexId target;
  std::uint8_t grade;
};

/// Deals the edges into folds by a hash. Each run holds out one fold, and once all have had their
/// turn the edges are dealt anew.
class Folds {
 public:
  Folds(std::uint32_t count, std::uint64_t key) : count_(count), key_(key) {}

  /// `graded` without the edges that `run` holds out.
  GradedGraph training_graph(const GradedGraph& graded, std::size_t run,
                             const Context& context) const;

  /// Those edges, less any that leaves an end without links: nothing could predict it.
  std::vector<HeldOutEdge> held_out_edges(const GradedGraph& graded, std::size_t run,
                                          const Context& context) const;

 private:
  auto is_held_out_in(std::size_t run) const;

  std::uint32_t count_;
  std::uint64_t key_;
};

}  // namespace pcma
