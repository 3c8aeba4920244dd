#include "ego/network.hpp"

#include "support/graphs.hpp"
#include "support/simd.hpp"

namespace pcma::test {
namespace {

void expect_ego_networks_match_the_definition(const Graph& graph) {
  const EgoViews views = view_egos(graph, {}, {});
  EgoExtractor extractor(views);
  for (VertexId ego = 0; ego < graph.vertex_count(); ++ego) {
    const auto friends_of = [&](VertexId v) {
      std::vector<VertexId> shared;
      for (const VertexId w : graph.neighbours(v)) {
        if (linked(graph, ego, w)) shared.push_back(w);
      }
      return shared;
    };
    std::vector<VertexId> kept;
    for (const VertexId v : graph.neighbours(ego)) {
      const auto friends = friends_of(v);
      if (friends.size() > 1 || (friends.size() == 1 && friends_of(friends[0]).size() > 1)) {
        kept.push_back(v);
      }
    }
    std::vector<Edge> edges;
    for (std::uint32_t i = 0; i < kept.size(); ++i) {
      for (std::uint32_t j = i + 1; j < kept.size(); ++j) {
        if (linked(graph, kept[i], kept[j])) edges.push_back({i, j});
      }
    }
    const EgoNetwork network = extractor.extract(ego);
    ASSERT_TRUE(std::ranges::equal(network.neighbours, kept)) << "ego " << ego;
    ASSERT_TRUE(std::ranges::equal(network.edges, edges)) << "ego " << ego;
    for (std::size_t i = 0; i < kept.size(); ++i)
      ASSERT_EQ(network.degrees[i], friends_of(kept[i]).size());
  }
}

}  // namespace

using EgoNetworkOnTarget = OnEachSimdTarget;
INSTANTIATE_TEST_SUITE_P(Simd, EgoNetworkOnTarget, simd_targets(), simd_target_name);

TEST_P(EgoNetworkOnTarget, DropsLoneNeighboursAndLonePairs) {
  expect_ego_networks_match_the_definition(random_graph(150, 14, 1));
  expect_ego_networks_match_the_definition(small_planted(200).graph);
}

TEST_P(EgoNetworkOnTarget, IsRightNextToAHub) {
  expect_ego_networks_match_the_definition(graph_of(clique(300, 6, clique(5, 4, star(2500)))));
}

TEST_P(EgoNetworkOnTarget, IsRightWhenNeighboursShareTheirLowBits) {
  std::vector<Edge> edges = clique(0, 5, clique(3, 5));
  for (auto& [a, b] : edges) a <<= 14, b <<= 14;
  expect_ego_networks_match_the_definition(graph_of(edges));
}

}  // namespace pcma::test
