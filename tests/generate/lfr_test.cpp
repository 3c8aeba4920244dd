#include <gtest/gtest.h>

#include "core/group.hpp"
#include "generate/power_law.hpp"
#include "pcma/pcma.hpp"

namespace pcma {
namespace {

void expect_as_requested(const LfrOptions& options) {
  const auto [graph, truth] = generate_lfr(options);
  ASSERT_EQ(graph.vertex_count(), options.vertices);
  for (const auto members : truth) {
    EXPECT_GE(members.size(), options.min_size);
    EXPECT_LE(members.size(), options.max_size);
    EXPECT_EQ(std::ranges::adjacent_find(members, std::greater_equal{}), members.end());
  }
  const auto own = transpose({}, truth, options.vertices);
  double mixing = 0;
  std::size_t overlapping = 0;
  for (VertexId vertex = 0; vertex < options.vertices; ++vertex) {
    ASSERT_TRUE(own[vertex].size() == 1 || own[vertex].size() == options.memberships);
    ASSERT_LE(graph.degree(vertex), options.max_degree);
    overlapping += own[vertex].size() > 1 ? 1 : 0;
    const auto outer = std::ranges::count_if(graph.neighbours(vertex), [&](VertexId other) {
      return std::ranges::find_first_of(own[vertex], own[other]) == own[vertex].end();
    });
    mixing += static_cast<double>(outer) / graph.degree(vertex) / options.vertices;
  }
  EXPECT_EQ(overlapping, std::lround(options.overlapping * options.vertices));
  EXPECT_NEAR(mixing, options.mixing, 0.01);
  EXPECT_NEAR(2.0 * graph.edge_count() / options.vertices / options.mean_degree, 1, 0.05);
}

TEST(Lfr, MeetsTheRequest) {
  expect_as_requested({.vertices = 2000});
  expect_as_requested({.vertices = 2000, .mixing = 0, .max_size = 150, .overlapping = 0});
  expect_as_requested({.vertices = 1000, .mixing = 1});
  expect_as_requested({.vertices = 2000, .min_size = 80, .max_size = 80, .overlapping = 1});
  expect_as_requested({.vertices = 3000,
                       .mean_degree = 10,
                       .max_degree = 50,
                       .overlapping = 0.1,
                       .memberships = 8});
}

TEST(Lfr, DependsOnTheSeedAlone) {
  const auto make = [](std::uint64_t seed, unsigned threads) {
    const auto [graph, truth] =
        generate_lfr({.vertices = 2500, .seed = seed}, {.threads = threads});
    return std::pair(truth, std::vector(graph.neighbours(7).begin(), graph.neighbours(7).end()));
  };
  EXPECT_EQ(make(1, 1), make(1, 3));
  EXPECT_NE(make(1, 1), make(2, 1));
}

TEST(Lfr, RefusesWhatNoGraphMeets) {
  const std::pair<LfrOptions, const char*> cases[] = {
      {{.vertices = 100}, "below vertices"},
      {{.mean_degree = 101}, "at least mean_degree"},
      {{.mean_degree = 2}, "degrees below 1"},
      {{.min_size = 101}, "from min_size"},
      {{.min_size = 97, .max_size = 97}, "add up to"},
      {{.max_size = 70}, "too many for max_size"},
      {{.vertices = 1000, .mean_degree = 100}, "too small or too few"},
      {{.vertices = 101, .min_size = 101, .max_size = 101, .overlapping = 0}, "lie outside"},
      {{.vertices = 2'000'000'000, .overlapping = 1}, "the limit is"}};
  for (const auto& [options, words] : cases) {
    try {
      generate_lfr(options);
      ADD_FAILURE() << words;
    } catch (const Error& error) {
      EXPECT_EQ(error.fault(), Fault::usage);
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  }
}

TEST(PowerLaw, HasItsMeanAndExponent) {
  const PowerLaw law = PowerLaw::with_mean(12.3, 60, 2).value_or(PowerLaw(1, 1, 0));
  Random random(1);
  constexpr int kDraws = 200'000;
  std::vector<double> counts(61);
  double mean = 0;
  for (int i = 0; i < kDraws; ++i) ++counts.at(law(random));
  for (int x = 0; x <= 60; ++x) mean += x * counts[x] / kDraws;
  EXPECT_NEAR(mean, 12.3, 0.1);
  EXPECT_NEAR(counts[10] / counts[20], 4, 0.3);
}

}  // namespace
}  // namespace pcma
