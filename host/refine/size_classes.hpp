#pragma once

#include "refine/divide.hpp"

namespace pcma {

/// Some components of a graph, as a graph of their own.
struct SizeClass {
  GradedGraph graded;
  Buffer<VertexId> vertices;  ///< The id of each in the whole graph, ascending.
  TaggedCover seeds;
};

/// A graph's components, sorted by their size.
///
/// Each large one is searched as a graph of its own, so nothing elsewhere decides its communities.
/// Thousands of tiny searches would be slow, so the many small ones go together with those of about
/// their size. Trees are in no class: no edge of one can be predicted from the others.
class SizeClasses {
 public:
  SizeClasses(GradedGraph graded, const Tuning& tuning, const Context& context);

  std::size_t size() const { return classes_.count; }
  const WholeGraph& whole() const { return whole_; }

  /// The largest components are in class 0. It gets those of `seeds` that lie in it.
  SizeClass extract(std::size_t index, const TaggedCover& seeds, const Context& context) const;

 private:
  GradedGraph graded_;
  Parts classes_;
  WholeGraph whole_;
};

}  // namespace pcma
