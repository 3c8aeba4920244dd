#include <cmath>

#include "core/random.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

double heavy_tailed(VertexId a, VertexId b) {
  return std::exp(Random(std::uint64_t{a} << 32 | b).exponential());
}

/// Links are heavier within blocks of `size`, though the two ranges overlap.
Graph heavier_within(const Graph& graph, VertexId size, double unit = 1) {
  return weighted(graph, [&](VertexId a, VertexId b) {
    return unit * heavy_tailed(a, b) * (a / size == b / size ? 8 : 1);
  });
}

double f1_against(const Graph& graph, const Cover& truth) {
  return score(detect(graph).communities.members, truth).f1;
}

}  // namespace

TEST(Weighted, EqualWeightsGiveTheUnweightedResult) {
  const Graph graph = small_planted().graph;
  const Detection plain = detect(graph, {.all_levels = true});
  const Detection equal =
      detect(weighted(graph, [](VertexId, VertexId) { return 0.25; }), {.all_levels = true});
  EXPECT_GT(plain.communities.size(), 10);
  EXPECT_TRUE(equal.hierarchy == plain.hierarchy);
}

TEST(Weighted, TheUnitChangesNothing) {
  const Graph graph = nested_blocks(600, {20, 100, 600}, {3, 3, 2});
  const Detection first = detect(heavier_within(graph, 20), {.all_levels = true});
  ASSERT_GE(first.hierarchy.levels.size(), 2);
  for (const double unit : {1e-100, 0.3, 7e50}) {
    const Detection scaled = detect(heavier_within(graph, 20, unit), {.all_levels = true});
    ASSERT_EQ(scaled.hierarchy.levels.size(), first.hierarchy.levels.size());
    for (std::size_t i = 0; i < first.hierarchy.levels.size(); ++i)
      EXPECT_TRUE(scaled.hierarchy.levels[i].communities.members ==
                  first.hierarchy.levels[i].communities.members);
    EXPECT_EQ(scaled.communities.credibility, first.communities.credibility);
  }
}

TEST(Weighted, FindsBlocksThatOnlyTheWeightsShow) {
  EXPECT_GT(f1_against(heavier_within(graph_of(clique(0, 120)), 20), blocks_of(120, 20)), 0.95);
  const Graph sparse = random_graph(400, 60, 1);
  EXPECT_EQ(detect(sparse).communities.size(), 0);
  EXPECT_GT(f1_against(heavier_within(sparse, 80), blocks_of(400, 80)), 0.75);
}

TEST(Weighted, FindsTheBlocksOfACorrelationMatrix) {
  for (const auto& [inside, outside, spread] :
       {std::array{1.0, 0.3, 0.0}, {0.7, 0.4, 0.15}, {0.9, 0.8, 0.1}}) {
    const Graph graph = weighted(graph_of(clique(0, 120)), [in = inside, out = outside,
                                                            by = spread](VertexId a, VertexId b) {
      return (a / 30 == b / 30 ? in : out) + by * Random(a * 120 + b).uniform();
    });
    EXPECT_EQ(f1_against(graph, blocks_of(120, 30)), 1) << inside;
  }
}

TEST(Weighted, WeightsThatAreNoiseCostLittle) {
  const auto [graph, truth] = small_planted();
  EXPECT_GT(f1_against(weighted(graph, heavy_tailed), truth), f1_against(graph, truth) - 0.05);
  EXPECT_GT(f1_against(weighted(nested_blocks(900, {300, 900}, {5, 3}), heavy_tailed),
                       blocks_of(900, 300)),
            0.9);
}

TEST(Weighted, FindsNothingInRandomGraphsWithRandomWeights) {
  const auto uniform = [](VertexId a, VertexId b) { return 1 - Random(a * 10'000 + b).uniform(); };
  const auto wild = [](VertexId a, VertexId b) { return std::pow(heavy_tailed(a, b), 5); };
  int with_communities = 0;
  for (const double degree : {4, 12, 40}) {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      const Graph graph = random_graph(500, degree, seed);
      for (const Graph& tried :
           {weighted(graph, heavy_tailed), weighted(graph, uniform), weighted(graph, wild)})
        with_communities += detect(tried).communities.size() == 0 ? 0 : 1;
    }
  }
  EXPECT_LE(with_communities, 1);  // Of 27. A separate triangle is one.
}

TEST(Weighted, AVertexIsAssignedWhereItsWeightIs) {
  std::vector<Edge> edges = clique(0, 5, clique(5, 5));
  edges.insert(edges.end(), {{0, 10}, {1, 10}, {5, 10}});
  const Graph graph =
      weighted(graph_of(edges), [](VertexId a, VertexId b) { return a == 5 && b == 10 ? 6 : 1; });
  const Cover cliques = blocks_of(10, 5);
  const Communities all = select(graph, {cliques, cliques, {0, 0}, {0, 0}}, {.assign_all = true});
  EXPECT_EQ(rows_of(all.members)[0], span_of(5, 6));
}

TEST(Weighted, ThePapersPresetsRefuse) {
  const Graph graph = weighted(graph_of(clique(0, 5)), heavy_tailed);
  for (const char* name : {"paper-benchmark", "paper-social"})
    EXPECT_TRUE(fails([&] { detect(graph, preset(name)); }, Fault::usage, "no place for weights"));
}

}  // namespace pcma::test
