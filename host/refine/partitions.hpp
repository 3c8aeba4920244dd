#pragma once

#include <deque>

#include "refine/louvain.hpp"
#include "refine/model.hpp"

namespace pcma {

struct Partition {
  Grouping groups;
  double gain = 0;        ///< The objective, for communities that do not overlap.
  std::size_t count = 0;  ///< Of the groups that are large enough to be communities,
  double coverage = 0;    ///< and the share of vertices in them.
  double resolution = 0;
  double merit = 0;  ///< Known only once it has been held against other runs.
};

Partition rated(const WeighedGraph& weighed, Grouping groups, double resolution,
                const Tuning& tuning, const Context& context);

/// Partitions of a graph from fine to coarse, at resolutions that halve. They need no triangles.
class Ladder {
 public:
  static constexpr std::size_t kTop = ~std::size_t{0};

  /// `run` varies the order in which vertices are visited.
  Ladder(const WeighedGraph& graph, const Tuning& tuning, std::uint64_t run,
         const Context& context);

  /// Adds a rung, unless it is past modularity's own scale.
  bool climb();

  /// This goes on a little further. Rungs below `first_mended` are left rough, which is quicker.
  void climb_to(std::size_t height, std::size_t first_mended = 0);

  /// From now on the rungs are only candidates for levels, and get less mending.
  void hurry() { is_hurried_ = true; }

  /// Climbing on leaves references to them valid.
  const std::deque<Partition>& rungs() const { return rungs_; }

 private:
  WeighedGraph graph_;
  Tuning tuning_;
  Context context_;
  Louvain louvain_;
  double resolution_;  // Of the next rung.
  bool is_hurried_ = false;
  std::deque<Partition> rungs_;
};

/// A row for each number that a group could have, so most are empty.
Cover members_by_group(const Grouping& groups, const Context& context);

/// Its groups of three or more.
Cover as_cover(const Grouping& groups, const Context& context);

/// Groups a little finer than those that gain most, since merging is easier than splitting. There
/// are none if no partition gains.
Cover seeds_from(const Ladder& ladder, const Context& context);

/// The same for the graph among the vertices that are in no community.
Cover seeds_among_uncovered(const Model& model, RefineBackend& backend, const Context& context);

}  // namespace pcma
