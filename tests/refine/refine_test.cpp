#include <numeric>

#include "core/random.hpp"
#include "graph/cover.hpp"
#include "refine/refine.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

Communities as_seeds(const Rows& rows) {
  Communities seeds;
  for (std::vector<VertexId> members : rows) add_community(members, seeds.members);
  seeds.scores = seeds.members;
  seeds.partial_counts.resize(rows.size(), 1);
  seeds.cohesion.resize(rows.size());
  return seeds;
}

/// Stubs with degrees from a power law, paired at random.
Graph configuration_model(VertexId vertices, double min_degree, std::uint64_t seed) {
  Random random(seed);
  std::vector<VertexId> stubs;
  for (VertexId v = 0; v < vertices; ++v) {
    stubs.insert(stubs.end(),
                 std::min(min_degree * std::exp(random.exponential() / 1.5), vertices / 4.0), v);
  }
  for (std::size_t i = 1; i < stubs.size(); ++i) std::swap(stubs[i], stubs[random.below(i + 1)]);
  std::vector<Edge> edges;
  for (std::size_t i = 1; i < stubs.size(); i += 2) edges.push_back({stubs[i - 1], stubs[i]});
  return make_graph(vertices, edges);
}

}  // namespace

class Refine : public testing::Test {
 protected:
  double nmi_from(const Rows& seeds) const {
    return score(refine(planted.graph, as_seeds(seeds)).members, planted.truth).nmi_lfk;
  }

  // It reaches about 0.98. The rest is vertices that chance has given a few links to a community.
  static constexpr double kFloor = 0.95;

  const Benchmark planted = small_planted(1000);
  const Rows truth = rows_of(planted.truth);
};

TEST_F(Refine, AddsMissingMembersAndDropsStrangers) {
  Rows seeds = truth;
  Random random(1);
  for (auto& seed : seeds) {
    seed.resize(seed.size() / 2);
    for (int i = 0; i < 4; ++i) seed.push_back(random.below(1000));
  }
  EXPECT_GT(nmi_from(seeds), kFloor);
}

TEST_F(Refine, SplitsWhatWasMergedWrongly) {
  Rows seeds(truth.size() / 2);
  for (std::size_t i = 0; i < truth.size(); ++i)
    std::ranges::copy(truth[i], std::back_inserter(seeds[i / 2]));
  EXPECT_GT(nmi_from(seeds), kFloor);
}

TEST_F(Refine, JoinsFragmentsAndRemovesDuplicates) {
  Rows seeds;
  for (const auto& members : truth) {
    const auto middle = members.begin() + members.size() / 2;
    seeds.insert(seeds.end(),
                 {{members.begin(), middle}, {middle, members.end()}, members, members});
  }
  // Of four seeds each, one is left. The background can hold a chance community or two beside them.
  EXPECT_NEAR(refine(planted.graph, as_seeds(seeds)).size(), truth.size(), 2);
  EXPECT_GT(nmi_from(seeds), kFloor);
}

TEST_F(Refine, SeedsWhatIsUnexplained) { EXPECT_GT(nmi_from({}), kFloor); }

TEST_F(Refine, SeedsWhatIsUnexplainedWithTheEffortOfALargeGraph) {
  const Cover found = refine_with(planted.graph, chosen_seeds({}), {}, false, {.budget = 1}, {})
                          .communities.members;
  EXPECT_GT(score(found, planted.truth).nmi_lfk, 0.9);
}

TEST_F(Refine, KeepsTheEvidenceOfEachSeed) {
  const Communities found = refine(planted.graph, as_seeds({truth[0]}));
  ASSERT_EQ(std::ranges::count(found.partial_counts, 1), 1);
  const std::size_t grown =
      std::ranges::find(found.partial_counts, 1) - found.partial_counts.begin();
  for (std::size_t i = 0; i < found.members[grown].size(); ++i) {
    const VertexId member = found.members[grown][i];  // `as_seeds` makes each member its own score.
    EXPECT_EQ(found.scores[grown][i], std::ranges::binary_search(truth[0], member) ? member : 0);
  }
}

TEST_F(Refine, EndsNoWorseFromTheTruthThanFromItsOwnSeeds) {
  EXPECT_GT(nmi_from(truth),
            score(detect(planted.graph).communities.members, planted.truth).nmi_lfk - 0.02);
}

TEST_F(Refine, VerticesWithoutLinksDoNotRaiseThePriceOfNaming) {
  const std::vector<Edge> edges = edges_of(planted.graph);
  // They can change the order of the search, and with it a vertex that sits on a threshold.
  EXPECT_GT(score(refine(make_graph(5000, edges), as_seeds(truth)).members,
                  refine(planted.graph, as_seeds(truth)).members)
                .f1,
            0.97);
}

TEST(Default, FindsNothingInRandomGraphs) {
  for (const auto& [vertices, degree] :
       {std::pair{100, 8}, {1000, 3}, {1000, 12}, {400, 40}, {100, 45}}) {
    const int min_degree = 1 + degree / 4;
    int in_random = 0;
    int in_power_law = 0;
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      in_random += detect(random_graph(vertices, degree, seed)).communities.size() != 0 ? 1 : 0;
      in_power_law +=
          detect(configuration_model(vertices, min_degree, seed)).communities.size() != 0 ? 1 : 0;
    }
    EXPECT_LE(in_random, 1) << vertices << " vertices of degree " << degree;
    EXPECT_LE(in_power_law, 1) << vertices << " vertices of degree " << degree;
  }
}

TEST(Default, FindsNothingInATreeOrARing) {
  Random random(1);
  std::vector<Edge> tree;
  std::vector<Edge> ring;
  for (VertexId v = 1; v <= 500; ++v) {
    tree.push_back({static_cast<VertexId>(random.below(v)), v});
    ring.push_back({v - 1, v % 500});
  }
  EXPECT_EQ(detect(graph_of(tree)).communities.size(), 0);
  EXPECT_EQ(detect(graph_of(ring)).communities.size(), 0);
}

TEST(Default, ATriangleIsFoundEvenIfARerunHoldsOutAllOfIt) {
  for (std::uint64_t seed = 1; seed <= 100; ++seed)
    EXPECT_EQ(refine(graph_of(clique(0, 3)), {}, {.seed = seed}).size(), 1) << seed;
}

TEST(Default, EveryCommunityIsConnectedAtEveryLevelAndCount) {
  const Graph graph = generate_lfr({.vertices = 1000, .mean_degree = 6, .max_degree = 30}).graph;
  const auto levels = detect(graph, {.all_levels = true}).hierarchy.levels;
  ASSERT_FALSE(levels.empty());
  for (const Level& level : levels) EXPECT_TRUE(are_connected(graph, level.communities.members));
  for (const std::uint32_t count : {3, 80})
    EXPECT_TRUE(are_connected(
        graph, detect(graph, {.refine = {.communities = count}}).communities.members));
}

TEST(Default, TheSeedReachesTheRefinement) {
  // It has no triangles, so the paper's steps find nothing under any seed.
  std::vector<Edge> lattice;
  for (VertexId v = 0; v < 400; ++v)
    lattice.insert(lattice.end(), {{v, (v + 20) % 400}, {v, v / 20 * 20 + (v + 1) % 20}});
  const Graph graph = graph_of(lattice);
  const auto with_seed = [&](std::uint64_t seed) {
    Options options;
    options.ego.seed = seed;
    return detect(graph, options).communities;
  };
  EXPECT_TRUE(with_seed(2) == refine(graph, {}, {.seed = 2}));
  EXPECT_FALSE(with_seed(2).members == with_seed(3).members);
}

TEST(Default, FindsSmallCliquesInARingAndInAPair) {
  for (const VertexId count : {2, 5, 30}) {
    std::vector<Edge> edges;
    for (VertexId i = 0; i < count; ++i) {
      edges = clique(5 * i, 5, edges);
      edges.push_back({5 * i, (5 * i + 6) % (5 * count)});
    }
    const Communities found = detect(graph_of(edges)).communities;
    EXPECT_EQ(found.size(), count);
    EXPECT_EQ(found.members.values().size(), 5 * count);
  }
}

}  // namespace pcma::test
