#include "ego/rounds.hpp"

#include "ego/partials.hpp"
#include "graph/cover.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

PartialCommunities in_rounds(const Graph& graph) {
  const EgoOptions options = Options().ego;
  return make_cpu_ego_solver(view_egos(graph, options, {}), options)->solve_in_rounds(graph, 1, {});
}

/// Cliques of 13 that all share the vertices 0 to 4.
Graph cliques_around_a_core(VertexId count) {
  std::vector<Edge> edges = clique(0, 5);
  for (VertexId first = 5; first < 5 + 8 * count; first += 8) {
    edges = clique(first, 8, std::move(edges));
    for (VertexId i = 0; i < 8 * 5; ++i) edges.push_back({i % 5, first + i / 5});
  }
  return graph_of(edges);
}

}  // namespace

TEST(Rounds, PickFromAllEgosWhatTheyFindThemselves) {
  const Graph graph = small_planted(3000).graph;
  const PartialCommunities all = find_partials(graph, Options().ego);
  const PartialCommunities some = in_rounds(graph);
  EXPECT_TRUE(thin_out(graph, all, 1, {}) == some);
  EXPECT_TRUE(std::ranges::is_sorted(some.egos));
  EXPECT_LT(some.size(), all.size() / 2);
  EXPECT_GT(some.size(), all.size() / 50);
}

TEST(Rounds, TakeFewEgosOfADenseGraphInWhichTheyFindNothing) {
  std::size_t taken = 0;
  const auto find_nothing = [&](std::span<const VertexId> egos, const Context& /*context*/) {
    taken += egos.size();
    return PartialCommunities();
  };
  partials_in_rounds(random_graph(2000, 600, 1), find_nothing, 1, {});
  EXPECT_LT(taken, 600);
}

TEST(Rounds, KeepHubsFromMakingStep2Quadratic) {
  const Graph graph = cliques_around_a_core(600);
  EXPECT_LT(std::ranges::max(count_memberships(in_rounds(graph).members, graph.vertex_count())),
            150);
  const Cover found = detect(graph).communities.members;
  EXPECT_EQ(found.size(), 600);
  EXPECT_EQ(found.values().size(), 600 * 13);
}

}  // namespace pcma::test
