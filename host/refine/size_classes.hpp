#pragma once

#include "graph/subgraph.hpp"
#include "scale/candidate.hpp"
#include "tuning/tuning.hpp"

namespace pcma {

/// What the search of some components needs to know of the graph that they are from.
struct WholeGraph {
  std::uint64_t edges;
  bool has_several_components;  ///< Not counting those with no more cycles than chance gives.
};

/// Some components of a graph, as a graph of their own.
struct SizeClass {
  GradedGraph graded;
  Buffer<VertexId> vertices;  ///< The id of each in the whole graph, ascending.
  WholeGraph whole;
  std::function<TaggedCover()> seeds = {};  ///< For the overlapping fit, if that is made.

  double share_of_edges() const {
    return static_cast<double>(graded.graph.edge_count()) / static_cast<double>(whole.edges);
  }
};

/// A graph's components, sorted by their size.
///
/// Each large one is searched as a graph of its own, so the others do not set its scale.
/// Thousands of tiny searches would be slow, so the many small ones go together with those of about
/// their size. Trees are in no class: no edge of one can be predicted from the others.
class SizeClasses {
 public:
  SizeClasses(GradedGraph graded, const Tuning& tuning, const Context& context);

  std::size_t size() const { return classes_.count; }

  /// Puts all the vertices in one class.
  void join() { classes_ = one_part(classes_.of.size()); }

  /// The largest components are in class 0.
  SizeClass extract(std::size_t index, const Context& context) const;

 private:
  GradedGraph graded_;
  Parts classes_;
  WholeGraph whole_;
};

}  // namespace pcma
