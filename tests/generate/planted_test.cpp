#include "support/graphs.hpp"

namespace pcma::test {

TEST(Planted, HasTheRequestedSizesDensityAndBackground) {
  const auto [graph, truth] = generate_planted({.vertices = 8000, .background_degree = 0});
  EXPECT_EQ(truth.size(), 8000 * 3 / 40);
  EXPECT_NEAR(truth.values().size(), 8000 * 3, 600);
  double density = 0;
  for (const CommunityEdges& edges : count_edges(graph, truth)) density += edges.density;
  EXPECT_NEAR(density / truth.size(), 0.3, 0.01);
  EXPECT_NEAR(random_graph(20'000, 10, 1).edge_count(), 100'000, 1300);
}

TEST(Planted, DependsOnTheSeedAndNotOnTheThreads) {
  const auto edges = [](std::uint64_t seed, unsigned threads) {
    const Graph graph =
        generate_planted({.vertices = 9000, .memberships = 1.5, .seed = seed}, {.threads = threads})
            .graph;
    std::vector<VertexId> all;
    for (VertexId v = 0; v < 9000; ++v)
      std::ranges::copy(graph.neighbours(v), std::back_inserter(all));
    return all;
  };
  EXPECT_TRUE(edges(1, 1) == edges(1, 3));
  EXPECT_FALSE(edges(1, 1) == edges(2, 1));
}

TEST(Planted, FullDensityLinksEveryPair) {
  EXPECT_EQ(random_graph(50, 49, 1).edge_count(), 50 * 49 / 2);
  EXPECT_TRUE(fails([] { random_graph(50, 50, 1); }, Fault::usage, "background_degree"));
}

}  // namespace pcma::test
