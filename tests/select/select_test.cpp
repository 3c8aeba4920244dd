#include "support/graphs.hpp"

#include <cmath>

namespace pcma::test {
namespace {

// Cliques on 0..5 and 6..9, a path 9-10-11, a lone edge 12-13, and vertex 14 with no link.
Graph sample_graph() {
  std::vector<Edge> edges = clique(0, 6, clique(6, 4));
  edges.insert(edges.end(), {{0, 6}, {9, 10}, {10, 11}, {12, 13}});
  return make_graph(15, edges);
}

Communities both_cliques() {
  return {{{6, 7, 8, 9}, {0, 1, 2, 3, 4, 5}}, {{1, 2, 3, 4}, {5, 5, 5, 5, 5, 5}}, {4, 6}, {0.5, 1}};
}

}  // namespace

TEST(Select, RatesEachCommunityAndMember) {
  const Communities rated = select(sample_graph(), both_cliques());
  EXPECT_EQ(rated.partial_counts, (std::vector{6U, 4U}));
  EXPECT_TRUE(std::ranges::equal(rated.belonging[1], std::vector{0.75F, 1.0F, 1.0F, 0.75F}));
  // Of 50 edge ends the larger clique has 31, with 15 edges inside, 1 across and 9 outside.
  const double surprise = 15 * std::log(15 / 9.61) + std::log(1 / 11.78) + 9 * std::log(9 / 3.61);
  EXPECT_NEAR(rated.credibility[0], (surprise - std::log(5005)) / std::log(10), 1e-9);
}

TEST(Select, ASetThatChanceExplainsHasNoCredibility) {
  const Communities stray{{{0, 7, 12}}, {{1, 1, 1}}, {1}, {1}};
  EXPECT_EQ(select(sample_graph(), stray).credibility, std::vector{0.0});
  EXPECT_EQ(select(sample_graph(), stray, {.min_credibility = 0.1}).size(), 0);
}

TEST(Select, AssignAllReachesEveryVertexWithALink) {
  const Communities all = select(sample_graph(), both_cliques(), {.assign_all = true});
  EXPECT_EQ(rows_of(all.members), (Rows{{0, 1, 2, 3, 4, 5}, {6, 7, 8, 9, 10, 11}, {12, 13}}));
  EXPECT_EQ(rows_of(all.scores)[1], (std::vector{1U, 2U, 3U, 4U, 0U, 0U}));
  EXPECT_EQ(
      select(sample_graph(), both_cliques(), {.min_size = 5, .assign_all = true}).members[0].size(),
      12);
}

TEST(Select, RefusesCommunitiesWithoutTheirEvidence) {
  EXPECT_TRUE(fails([] { select(sample_graph(), {{{1, 2}}, {}, {}, {}}); }, Fault::usage,
                    "a score for each member"));
}

}  // namespace pcma::test
