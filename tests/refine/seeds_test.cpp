#include "refine/seeds.hpp"

#include "core/random.hpp"
#include "refine/fit.hpp"
#include "refine/partitions.hpp"
#include "refine/splits.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

Cover cover_of_blocks(VertexId count, VertexId size) {
  Cover blocks;
  for (VertexId i = 0; i < count; ++i) blocks.push_back(span_of(i * size, size));
  return blocks;
}

/// The wider copies of a ring of 40 in a random graph. So many outsiders have one link to the ring,
/// and two in five of them one to each other.
Cover widened_ring(VertexId outsiders) {
  constexpr VertexId kRing = 40;
  constexpr VertexId kOthers = 20'000;
  Random random(1);
  std::vector<Edge> edges;
  for (VertexId v = 0; v < kRing; ++v) edges.push_back({v, (v + 1) % kRing});
  for (VertexId i = 0; i < outsiders; ++i) edges.push_back({i % kRing, kRing + i});
  for (VertexId i = 0; i < outsiders; i += 5) edges.push_back({kRing + i, kRing + i + 1});
  for (VertexId i = 0; i < 10 * kOthers; ++i)
    edges.push_back({kRing + i % kOthers, kRing + static_cast<VertexId>(random.below(kOthers))});
  Fit fit(Model(graph_of(edges), {}, {}), {});
  fit.plant(cover_of_blocks(1, kRing));
  return widened(fit.model(), fit.unexplained_links(), {});
}

/// Each vertex has five links within its block, and two to anywhere.
Graph sparse_blocks(VertexId count, VertexId size) {
  Random random(1);
  std::vector<Edge> edges;
  for (VertexId i = 0; i < 7 * count * size; ++i) {
    const VertexId v = i / 7;
    const auto other =
        i % 7 < 5 ? v / size * size + random.below(size) : random.below(count * size);
    edges.push_back({v, static_cast<VertexId>(other)});
  }
  return graph_of(edges);
}

}  // namespace

TEST(Seeds, WideningTakesAFringeUnlessChanceWouldSwampIt) {
  const Cover wider = widened_ring(40);
  ASSERT_EQ(wider.size(), 1);
  EXPECT_GE(wider[0].size(), 40 + 16);
  EXPECT_TRUE(widened_ring(800).empty());
}

TEST(Seeds, ThoseOfALadderAreNotPiecesThatGainNothing) {
  Ladder ladder({sparse_blocks(4, 500), Weighting(), {}}, {}, 0, {});
  while (ladder.climb()) {
  }
  EXPECT_GT(score(seeds_from(ladder, {}), cover_of_blocks(4, 500)).f1, 0.5);
}

TEST(Seeds, ASampleTellsWhatIsLeftToGain) {
  const Graph graph = sparse_blocks(8, 1000);
  Fit fit(Model(graph, {}, {}), {});
  fit.plant(cover_of_blocks(8, 1000));
  const Model& model = fit.model();
  EXPECT_NEAR(unexplained_share(model, {}),
              static_cast<double>(fit.unexplained_links().edge_count()) / graph.edge_count(), 0.02);

  Cover joined;
  for (VertexId first = 0; first < 8000; first += 2000) joined.push_back(span_of(first, 2000));
  EXPECT_GT(promise_of_splits(model, joined, {}),
            promise_of_splits(model, members_of(model, {}), {}));
}

TEST(Ladder, StartsWhereAPairCanForm) {
  Ladder ladder({graph_of(star(5000)), Weighting(), {}}, {}, 0, {});
  ASSERT_TRUE(ladder.climb());
  EXPECT_EQ(ladder.rungs().front().resolution, 2);
}

}  // namespace pcma::test
