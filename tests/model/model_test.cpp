#include "core/random.hpp"
#include "graph/cover.hpp"
#include "model/chooser.hpp"
#include "model/fit.hpp"
#include "model/splits.hpp"
#include "refine/seam.hpp"
#include "support/graphs.hpp"
#include "support/reference_model.hpp"
#include "support/simd.hpp"

namespace pcma::test {
namespace {

constexpr std::uint32_t kUrnLinks = 7;
using UrnChances = std::vector<std::array<float, kUrnLinks>>;

/// The Dirichlet integral, as a sum over every way to give the links to the parts.
double exact_log_chance(const UrnChances& chances, const std::vector<float>& priors) {
  const std::size_t parts = priors.size();
  double sum = 0;
  for (std::size_t way = 0; static_cast<double>(way) < std::pow(parts, kUrnLinks); ++way) {
    std::vector<double> weights(priors.begin(), priors.end());
    double product = 1;
    for (std::size_t link = 0, rest = way; link < kUrnLinks; ++link, rest /= parts) {
      product *= chances[rest % parts][link] * weights[rest % parts] /
                 std::reduce(weights.begin(), weights.end());
      ++weights[rest % parts];
    }
    sum += product;
  }
  return std::log(sum);
}

}  // namespace

TEST(Urn, EachLaneIsCloseToTheExactIntegralOfItsSet) {
  const std::vector<float> priors = {0.3F, 4, 2.5F};
  // The background, and two communities that both reach one link.
  const UrnChances chances = {{0.001F, 0.002F, 0.001F, 0.003F, 0.001F, 0.001F, 0.002F},
                              {0.1F, 0.05F, 0.1F, 0.2F, 0, 0, 0},
                              {0, 0, 0, 0.1F, 0.2F, 0.1F, 0}};
  std::vector<LinkTerm> link_terms;
  for (Count link = 0; link < kUrnLinks; ++link) {
    for (const Count part : {0, 1}) {
      if (chances[part + 1][link] != 0) link_terms.push_back({link, part, chances[part + 1][link]});
    }
  }
  link_terms.push_back({kNoLink, 0, 0});
  VectorTeam<FourLanes> team;
  team.make_room(2);
  team.weight_of(0) = FourFloats{1, 1, 0, 0} * priors[1];
  team.weight_of(1) = FourFloats{1, 0, 1, 0} * priors[2];
  const FourFloats background = FourFloats{} + priors[0];
  team.evaluate({kUrnLinks, chances[0].data(), link_terms.data()}, background,
                background + team.weight_of(0) + team.weight_of(1), 4);

  const double both = exact_log_chance(chances, priors);
  for (const Count lane : {1, 2}) {
    const double one = exact_log_chance({chances[0], chances[lane]}, {priors[0], priors[lane]});
    EXPECT_NEAR(team.log_ratio(0, lane), both - one, 0.1);
  }
  EXPECT_NEAR(team.log_ratio(0, 3), both - exact_log_chance({chances[0]}, {priors[0]}), 0.1);
  EXPECT_NEAR(team.base_weight(0) + team.base_weight(1), priors[1] + priors[2] + 6, 0.05);
}

TEST(QuickMath, IsCloseToTheLibrarys) {
  for (int i = -600; i <= 600; ++i) {
    const auto x = static_cast<float>(std::pow(1.11, i));
    EXPECT_NEAR(quick_log(x), std::log(x), 2e-5);
    const float y = static_cast<float>(std::abs(i)) / 600;
    EXPECT_NEAR(quick_exp(y) / std::exp(y), 1, 1e-4);
  }
}

/// The parameter says whether the graph has weights.
class AgainstTheReference : public testing::TestWithParam<bool> {
 protected:
  // Each true community, less a quarter of its members and with three strangers.
  void SetUp() override {
    Random random(1);
    Cover seeds;
    for (const auto community : planted.truth) {
      std::vector members(community.begin() + community.size() / 4, community.end());
      for (int i = 0; i < 3; ++i) members.push_back(random.below(kVertices));
      add_community(members, seeds);
    }
    fit.add_seeds(seeds);
    fit.end_burn_in();
  }

  static double weight_of(const Cover& truth, VertexId a, VertexId b) {
    const auto holds_both = [&](auto members) {
      return std::ranges::includes(members, std::array{a, b});
    };
    return Random(a * kVertices + b).exponential() *
           (std::ranges::any_of(truth, holds_both) ? 4 : 1);
  }

  static constexpr VertexId kVertices = 300;
  const Benchmark planted = small_planted(kVertices);
  const Graph graph = GetParam()
                          ? weighted(planted.graph, std::bind_front(weight_of, planted.truth))
                          : planted.graph;
  Fit fit{Model(graph, {}, {}, Grades(graph, {})), 1, cpu_refine_backend(), {}};
};

INSTANTIATE_TEST_SUITE_P(Weighted, AgainstTheReference, testing::Bool());

TEST_P(AgainstTheReference, AVertexTakesTheSameSetOnTheSameEvidence) {
  const ReferenceModel reference(fit.model());
  SetChooser chooser(fit.model());
  VertexId same = 0;
  std::vector<double> errors;
  for (VertexId v = 0; v < kVertices; ++v) {
    if (planted.graph.degree(v) == 0) continue;
    const Set set = chooser.best_set(v);
    ReferenceModel::Ids ids;
    for (const Membership& in : set) ids.insert(in.community);
    same += ids == reference.best_set(v) ? 1 : 0;
    for (const Membership& in : set)
      errors.push_back(std::abs(in.log_ratio - reference.log_ratio(v, in.community, ids)));
  }
  // The reference tries every offer and exchange, which tips a vertex that sits on a threshold.
  EXPECT_GT(same, 0.93 * fit.model().vertices);
  ASSERT_GT(errors.size(), kVertices / 2);
  EXPECT_LT(std::reduce(errors.begin(), errors.end()) / errors.size(), 0.01);
}

TEST_P(AgainstTheReference, TheWidthOfTheVectorsChangesNoBit) {
  fit.add_seeds(random_cover(60, kVertices, 100, 1));
  std::vector<std::vector<std::array<std::uint32_t, 4>>> results;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    SetChooser chooser(fit.model());
    auto& bits = results.emplace_back();
    for (VertexId v = 0; v < kVertices; ++v) {
      for (const Membership& in : graph.degree(v) != 0 ? chooser.best_set(v) : Set())
        bits.push_back(same_bits<std::array<std::uint32_t, 4>>(in));
    }
    EXPECT_EQ(bits, results.front());
  }
  hwy::SetSupportedTargetsForTest(0);
  EXPECT_GT(results.front().size(), kVertices / 2);
}

TEST_P(AgainstTheReference, SweepsEndOnTheSameCommunitiesAndGains) {
  ReferenceModel reference(fit.model());
  for (int i = 0; i < 3; ++i) {
    reference.sweep();
    fit.sweep();
  }
  const Cover members = members_of(fit.model(), {});
  EXPECT_GT(score(members, reference.cover()).f1, 0.95);
  SetChooser chooser(fit.model());
  const ReferenceModel copy(fit.model());
  for (CommunityId c = 0; c < planted.truth.size(); ++c) {
    // The stored evidence dates from each member's last decision, so it is taken afresh.
    Community community = fit.model().communities[c];
    community.log_ratio = {};
    for (const VertexId member : members[c]) {
      if (const Membership* in = find_membership(chooser.best_set(member), c))
        community.log_ratio.change(0, in->log_ratio);
    }
    EXPECT_NEAR(fit.model().gain(community), copy.gain(c), 0.25 * community.size.value());
  }
}

TEST_P(AgainstTheReference, TheSumsFollowTheSetsThroughEveryKindOfChange) {
  fit.sweep();
  fit.add_seeds(random_cover(20, kVertices, 60, 1));
  Fates fates = all_stay(fit.model().communities.size());
  fates[0] = kDropped;
  fates[1] = fates[2] = 3;
  fit.apply(fates);
  fit.sweep();
  fit.prune();
  const Cover members = members_of(fit.model(), {});
  EXPECT_TRUE(members[0].empty() && members[1].empty());
  for (CommunityId c = 0; c < members.size(); ++c) {
    double propensity = 0;
    for (const VertexId v : members[c])
      propensity += find_membership(fit.model().sets[v], c)->propensity;
    EXPECT_EQ(fit.model().communities[c].size.value(), members[c].size());
    EXPECT_NEAR(fit.model().communities[c].propensity.value(), propensity, 0.01);
  }
}

// Their few edges show the cut only because a pair can have no more than one.
TEST(Splits, PartTwoSmallCliques) {
  Fit fit(Model(graph_of(clique(0, 4, clique(4, 4, {{3, 4}}))), {}, {}), 1, cpu_refine_backend(),
          {});
  fit.add_seeds(blocks_of(8, 8));
  Rows halves = rows_of(find_splits(fit.model(), 1, {}).halves);
  std::ranges::sort(halves);
  EXPECT_EQ(halves, rows_of(blocks_of(8, 4)));
}

TEST(Sum, HoldsTheEndsOfAHugeGraphAndReturnsToZero) {
  Sum sum;
  for (int i = 0; i < 4096; ++i) sum.change(0, 0x1p31F);
  sum.change(0, 0.3F);
  EXPECT_NEAR(sum.value(), 0x1p43, 0.5);
  for (int i = 0; i < 4096; ++i) sum.change(0x1p31F, 0);
  sum.change(0.3F, 0);
  EXPECT_EQ(sum.value(), 0);
}

}  // namespace pcma::test
