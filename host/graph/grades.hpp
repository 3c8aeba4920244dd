#pragma once

#include <array>
#include <memory>
#include <vector>

#include "core/rows.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// A graph's links in a few grades, from light to heavy, by the rank of their weights.
///
/// A weight may count contacts or measure likeness, and a few are often a thousand times the rest.
/// Ranks mean the same in all these cases, and in any unit. Copies share their storage.
class Grades {
 public:
  static constexpr std::size_t kMost = 24;

  /// One grade, as in a graph without weights or with equal ones.
  Grades() = default;
  Grades(const Graph& graph, const Context& context);

  std::size_t count() const { return shares_.size(); }
  bool differ() const { return count() > 1; }

  /// In step with `Graph::adjacency`, or null unless they `differ`.
  const std::uint8_t* of_arcs() const { return of_arcs_ ? of_arcs_->data() : nullptr; }

  /// Of all links.
  double share(std::size_t grade) const { return shares_[grade]; }

  /// Its median weight, over the graph's greatest.
  double weight(std::size_t grade) const { return weights_[grade]; }

  /// The mean over all links of the root of that.
  double mean_root() const;

  /// The same grades, for the arcs of a subgraph.
  Grades for_arcs(Buffer<std::uint8_t> of_arcs) const;

 private:
  std::shared_ptr<const Buffer<std::uint8_t>> of_arcs_;
  std::vector<double> shares_ = {1};
  std::vector<double> weights_ = {1};
};

/// What a link of each grade counts for, with a mean of 1.
using GradeWeights = std::array<float, Grades::kMost>;

/// The links of `least` grade or more, without their weights. `grades` has one for each arc.
Graph links_from_grade(const Graph& graph, const std::uint8_t* grades, std::size_t least,
                       const Context& context);

/// All links, then about the heavier half, quarter and so on, without their weights. A set that is
/// surprising in any of these is so in the weighted graph.
std::vector<Graph> ever_heavier_links(const Graph& graph, const Grades& grades,
                                      const Context& context);

/// What Step 1 sees: the graph without its weights, and without the links that are far lighter than
/// most.
Graph backbone_of(const Graph& graph, const Grades& grades, const Context& context);

}  // namespace pcma
