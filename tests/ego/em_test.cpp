#include "ego/em.hpp"

#include "support/graphs.hpp"
#include "support/reference_em.hpp"
#include "support/simd.hpp"

namespace pcma::test {

class EmOnTarget : public OnEachSimdTarget {
 protected:
  /// A fit in each layout that this target has.
  std::vector<EndsTable> fits(const EgoNetwork& network, const EmSettings& settings) {
    std::vector tables = {edges_.fit(network, settings)};
    const bool has_tiles = tiles_.prepare(network, settings.colours, 1e9);
    const std::uint32_t most = simd_target() == "AVX2" ? 12 : 16;
    EXPECT_EQ(has_tiles, simd_target().starts_with("AVX") && settings.colours <= most);
    if (has_tiles) tables.push_back(tiles_.fit(settings));
    return tables;
  }

  static void for_each_ego(const std::function<void(const EgoNetwork&)>& check) {
    const EgoViews views = view_egos(small_planted(100).graph, {}, {});
    EgoExtractor extractor(views);
    for (VertexId ego = 0; ego < 20; ++ego) {
      if (const EgoNetwork network = extractor.extract(ego); network.size() != 0) check(network);
    }
  }

 private:
  EdgeEm edges_;
  TileEm tiles_;
};

INSTANTIATE_TEST_SUITE_P(Simd, EmOnTarget, simd_targets(), simd_target_name);

TEST_P(EmOnTarget, FollowsTheDoublePrecisionReference) {
  ASSERT_EQ(simd_target(), hwy::TargetName(GetParam()));
  for_each_ego([&](const EgoNetwork& network) {
    constexpr std::uint32_t kIterations = 15;
    for (const std::uint32_t colours : {1, 2, 4, 5, 6, 7, 9, 12, 13, 20, 32}) {
      ReferenceEm reference(network, colours, network.ego);
      for (std::uint32_t i = 0; i < kIterations; ++i) reference.iterate();
      for (const EndsTable& ends : fits(network, {colours, network.ego, kIterations, -1})) {
        for (std::uint32_t i = 0; i <= network.size(); ++i) {
          for (std::uint32_t z = 0; z < colours; ++z) {
            const double expected = reference.ends(i, z);
            ASSERT_NEAR(ends[i][z], expected, 0.002 + 0.005 * expected) << colours << " colours";
          }
        }
        EXPECT_NEAR(log_likelihood(network, ends), ReferenceEm(reference).iterate(), 0.05);
      }
    }
  });
}

TEST_P(EmOnTarget, LikelihoodNeverFalls) {
  for_each_ego([&](const EgoNetwork& network) {
    ReferenceEm reference(network, 5, network.ego);
    reference.iterate();  // The start does not have as many edge ends as the network.
    std::vector<double> before(3, -1e300);
    for (std::uint32_t iterations = 1; iterations <= 40; ++iterations) {
      const double exact = reference.iterate();
      ASSERT_GE(exact, std::exchange(before[2], exact) - 1e-9);
      const auto tables = fits(network, {5, network.ego, iterations, -1});
      for (std::size_t layout = 0; layout < tables.size(); ++layout) {
        const double fast = log_likelihood(network, tables[layout]);
        // AVX2's reciprocal is exact to 1.5·2⁻¹², and each edge's share can be off by as much.
        const double rounding =
            0x1.8p-12 * static_cast<double>(network.edges.size() + network.size());
        ASSERT_GE(fast, std::exchange(before[layout], fast) - rounding);
      }
    }
  });
}

TEST(Em, GivesEveryVertexOfACliqueTheSameColours) {
  const EgoViews views = view_egos(graph_of(clique(0, 9)), {}, {});
  EgoExtractor extractor(views);
  ReferenceEm reference(extractor.extract(0), 5, 1);
  for (int i = 0; i < 100; ++i) reference.iterate();
  for (std::uint32_t i = 1; i < 9; ++i) {
    for (std::uint32_t z = 0; z < 5; ++z)
      EXPECT_NEAR(reference.ends(i, z), reference.ends(0, z), 1e-6);
  }
}

}  // namespace pcma::test
