// Each stage here is cut into several chunks, so these are also ThreadSanitizer's tests.

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "core/random.hpp"
#include "support/graphs.hpp"

namespace pcma::test {

class AnyThreadCount : public testing::Test {
 protected:
  static constexpr VertexId kVertices = 50'000;

  template <class Work>
  static void expect_alike(Work work) {
    const auto on_seven = work(Context{.threads = 7});
#ifndef __SANITIZE_THREAD__  // It takes minutes a run, and fewer threads would show it no more.
    for (const unsigned threads : {1, 2})
      EXPECT_TRUE(work(Context{.threads = threads}) == on_seven) << threads << " threads";
#endif
  }

  static Benchmark planted(const Context& context = {}) {
    return generate_planted({.vertices = kVertices,
                             .background_degree = 2,
                             .community_size = 16,
                             .memberships = 1.2,
                             .density = 0.6},
                            context);
  }

  static void expect_alike(Options options) {
    const Benchmark benchmark = planted();
    options.ego.restarts = std::min(options.ego.restarts, 2U);  // More only take longer.
    expect_alike([&](const Context& context) {
      Communities found = detect(benchmark.graph, options, context).communities;
      EXPECT_GT(found.size(), benchmark.truth.size() / 2);
      return found;
    });
  }
};

TEST_F(AnyThreadCount, TheDefaultFindsTheSame) { expect_alike(preset("default")); }

// Blocks in blocks: this takes the partitions, the tests of levels, and a partition's overlaps.
TEST_F(AnyThreadCount, TheDefaultFindsTheSameLevelsWithWeights) {
  constexpr VertexId kFewer = kVertices * 2 / 5;
  const Graph graph = weighted(nested_blocks(kFewer, {16, 80}, {4, 2}), [](VertexId a, VertexId b) {
    return Random(a + b).exponential() + (a / 16 == b / 16 ? 1 : 0.1);
  });
  expect_alike([&](const Context& context) {
    Hierarchy found =
        detect(graph, {.refine = {.passes = 2}, .all_levels = true}, context).hierarchy;
    EXPECT_GE(found.levels.size(), 2);
    return found;
  });
}

TEST_F(AnyThreadCount, PaperBenchmarkFindsTheSame) { expect_alike(preset("paper-benchmark")); }

TEST_F(AnyThreadCount, PaperSocialFindsTheSameAndAssignsAllAlike) {
  Options options = preset("paper-social");
  options.select.assign_all = true;
  expect_alike(options);
}

TEST_F(AnyThreadCount, GeneratingWritingReadingAndMeasuringGiveTheSame) {
  const auto path = std::filesystem::path(testing::TempDir()) / fmt::format("threads-{}", getpid());
  const Cover other = random_cover(3000, kVertices, 20, 1);
  expect_alike([&](const Context& context) {
    const auto [made, truth] = planted(context);
    write_graph(path, made, {"csv"}, context);
    const Graph graph = read_graph(path, {}, context).graph;
    write_cover(path, made, truth, {"table"}, context);
    const Scores scores = score(read_cover(path, {}, context).cover.members, other, {}, context);
    return std::tuple(std::vector(graph.adjacency().begin(), graph.adjacency().end()), truth,
                      graph_stats(graph, context).mean_clustering,
                      cover_stats(made, truth, context).overlaps, scores.nmi_lfk, scores.omega,
                      scores.f1);
  });
  std::filesystem::remove(path);
}

}  // namespace pcma::test
