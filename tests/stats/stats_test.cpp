#include "support/graphs.hpp"

namespace pcma::test {

TEST(Stats, TrianglesAndClusteringMatchACountOverTriples) {
  const Graph graph = small_planted(120).graph;
  double corners = 0;
  double clustering = 0;
  for (VertexId v = 0; v < 120; ++v) {
    for (const VertexId a : graph.neighbours(v)) {
      for (const VertexId b : graph.neighbours(v)) {
        if (!linked(graph, a, b)) continue;
        corners += 0.5;
        clustering += 1.0 / graph.degree(v) / (graph.degree(v) - 1) / 120;
      }
    }
  }
  const GraphStats stats = graph_stats(graph);
  EXPECT_EQ(stats.triangles, corners / 3);
  EXPECT_NEAR(stats.mean_clustering, clustering, 1e-9);
}

TEST(Stats, CountsMembershipsAndOverlaps) {
  const CoverStats stats = cover_stats(make_graph(7, {}), {{0, 1, 2}, {1, 2, 3}, {2, 4}, {5}});
  EXPECT_EQ(stats.memberships, (std::vector<std::uint64_t>{1, 4, 1, 1}));
  EXPECT_EQ(stats.overlaps, (std::vector<std::uint64_t>{0, 2, 1}));
}

}  // namespace pcma::test
