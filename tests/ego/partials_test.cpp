#include "support/graphs.hpp"

namespace pcma::test {
namespace {

Rows seen_by(const PartialCommunities& partials, VertexId ego) {
  Rows seen;
  for (std::size_t i = 0; i < partials.size(); ++i) {
    if (partials.egos[i] == ego)
      seen.emplace_back(partials.members[i].begin(), partials.members[i].end());
  }
  std::ranges::sort(seen);
  return seen;
}

}  // namespace

TEST(Partials, TheVertexThatTwoCliquesShareSeesBoth) {
  const Graph graph = graph_of(clique(0, 6, clique(5, 6)));
  const auto partials = find_partials(graph, {.communities = 2, .restarts = 5});
  EXPECT_EQ(seen_by(partials, 5), (Rows{{0, 1, 2, 3, 4, 5}, {5, 6, 7, 8, 9, 10}}));
}

TEST(Partials, EachHoldsItsEgoAndAtLeastTwoOfItsNeighbours) {
  const Graph graph = small_planted(300).graph;
  for (const std::uint32_t colours : {0, 1, 5, 20}) {
    const auto partials = find_partials(graph, {.communities = colours});
    ASSERT_GT(partials.size(), 100);
    EXPECT_TRUE(std::ranges::is_sorted(partials.egos));
    for (std::size_t i = 0; i < partials.size(); ++i) {
      const VertexId ego = partials.egos[i];
      const auto members = partials.members[i];
      EXPECT_GE(members.size(), 3);
      EXPECT_EQ(std::ranges::count(members, ego), 1);
      EXPECT_TRUE(
          std::ranges::all_of(members, [&](auto v) { return v == ego || linked(graph, ego, v); }));
    }
  }
}

TEST(Partials, ThoseOfOneEgoOverlapNoMoreThanAllowed) {
  const auto partials = find_partials(small_planted(300).graph, {.max_overlap = 0.4});
  for (VertexId ego = 0; ego < 300; ++ego) {
    const Rows seen = seen_by(partials, ego);
    for (std::size_t a = 0; a < seen.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        std::vector<VertexId> both;
        std::ranges::set_intersection(seen[a], seen[b], std::back_inserter(both));
        EXPECT_LE((both.size() - 1.0) / (std::min(seen[a].size(), seen[b].size()) - 1), 0.4);
      }
    }
  }
}

TEST(Partials, TheDensityAndDegreeFiltersKeepJustWhatPasses) {
  const Graph graph = small_planted(300).graph;
  const auto all = find_partials(graph);
  PartialCommunities expected;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const double others = all.members[i].size() - 1.0;
    const double edges = count_edges(graph, all.members)[i].inner - others;
    if (graph.degree(all.egos[i]) < 20 || edges / (others * (others - 1) / 2) < 0.45) continue;
    expected.members.push_back(all.members[i]);
    expected.egos.push_back(all.egos[i]);
  }
  ASSERT_GT(expected.size(), 10);
  EXPECT_EQ(find_partials(graph, {.min_density = 0.45, .min_degree = 20}), expected);
}

TEST(Partials, HubsAreLeftOutAndLargeEgosSampledAndBothAreReported) {
  const Graph graph = graph_of(clique(1, 60, star(500)));
  Options options = preset("paper-benchmark");
  options.ego.max_degree = 100;
  options.ego.max_work = 1800;
  const auto partials = find_partials(graph, options.ego);
  for (std::size_t i = 0; i < partials.size(); ++i) {
    EXPECT_EQ(partials.members[i][0] == 0, partials.egos[i] == 0);
    EXPECT_LT(partials.members[i].size(), 50);
  }
  const Detection detection = detect(graph, options);
  EXPECT_EQ(rows_of(detection.communities.members).at(0).size(), 60);
  ASSERT_EQ(detection.notes.size(), 2);
  EXPECT_TRUE(detection.notes[0].starts_with("left 1 vertex (\"0\")"));
  EXPECT_TRUE(detection.notes[1].starts_with("sampled the ego networks of 61 vertices"));
}

}  // namespace pcma::test
