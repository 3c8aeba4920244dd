// Each part of a graph gets its own scale.

#include "support/graphs.hpp"

namespace pcma::test {
namespace {

/// The communities of `whole` among its first vertices, which are those of `part`.
Cover found_in_part(const Benchmark& part, const Graph& whole) {
  Cover cut;
  for (auto members : rows_of(detect(whole).communities.members)) {
    std::erase_if(members, [&](VertexId v) { return v >= part.graph.vertex_count(); });
    if (members.size() >= 3) cut.push_back(members);
  }
  return cut;
}

double f1_within(const Benchmark& part, const Graph& whole) {
  return score(found_in_part(part, whole), part.truth).f1;
}

}  // namespace

TEST(Parts, AComponentGetsWhatItWouldGetAlone) {
  const Benchmark part = block_model(8, 15, 4, 1);
  const Cover alone = detect(part.graph).communities.members;
  EXPECT_GT(score(alone, part.truth).f1, 0.95);
  for (const Benchmark& other :
       {block_model(2, 500, 12, 1), small_planted(), Benchmark{random_graph(2000, 10, 1), {}}})
    EXPECT_GT(score(found_in_part(part, beside(part, other).graph), alone).f1, 0.99);
}

TEST(Parts, EachCopyOfAGraphIsDivided) {
  const Benchmark one = block_model(3, 200, 5, 2);
  const auto [graph, truth] = beside(beside(one, one), one);
  EXPECT_GT(score(detect(graph).communities.members, truth).f1, 0.93);
}

TEST(Parts, EachOfManyComponentsGetsItsOwnEigenvectors) {
  Benchmark all = block_model(2, 500, 3, 1);
  for (int i = 0; i < 4; ++i) all = beside(all, all);
  EXPECT_GT(score(detect(all.graph).communities.members, all.truth).f1, 0.9);
}

TEST(Parts, ComponentsThatStayWholeHaveTheEvidenceOfBeingApart) {
  const Benchmark one = {random_graph(100, 20, 1), blocks_of(100, 100)};
  const Communities found = detect(beside(one, one).graph).communities;
  EXPECT_EQ(rows_of(found.members), rows_of(blocks_of(200, 100)));
  EXPECT_NEAR(found.support.value_or(Support{}).evidence, std::log(2), 0.01);
  EXPECT_GT(found.support.value_or(Support{}).stability, 0.99);
}

TEST(Parts, ManySmallComponentsAreEachDivided) {
  Benchmark all = {graph_of(clique(0, 8, clique(8, 8, {{0, 8}, {1, 9}}))), blocks_of(16, 8)};
  for (int i = 0; i < 5; ++i) all = beside(all, all);
  EXPECT_EQ(score(detect(all.graph).communities.members, all.truth).f1, 1);
}

TEST(Parts, AHubWithManyLeavesDoesNotHideBlocks) {
  const Benchmark blocks = block_model(40, 30, 6, 2);
  constexpr VertexId kHub = 50'000;
  std::vector<Edge> edges = edges_of(blocks.graph);
  for (VertexId v = 0; v < kHub; ++v) edges.push_back({v, kHub});
  EXPECT_GT(f1_within(blocks, graph_of(edges)), 0.93);
}

TEST(Parts, DenseBlocksAreFoundThoughLinkedToARandomGraph) {
  const Benchmark blocks = block_model(9, 36, 16, 5);
  EXPECT_GT(f1_within(blocks, beside(blocks, {random_graph(3000, 10, 1), {}}, 400).graph), 0.93);
}

TEST(Parts, SmallAndLargeBlocksAreBothFound) {
  for (const VertexId small_blocks : {8, 100}) {
    const auto [graph, truth] =
        beside(block_model(small_blocks, 15, 8, 1), block_model(3, 800, 5, 1), 300);
    EXPECT_GT(score(detect(graph).communities.members, truth).f1, 0.9) << small_blocks;
  }
}

}  // namespace pcma::test
