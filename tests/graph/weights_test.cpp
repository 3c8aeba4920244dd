#include <cmath>
#include <map>

#include "core/random.hpp"
#include "graph/grades.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

struct WeightedArcs {
  std::vector<Edge> arcs;
  std::vector<double> weights;

  Graph graph(bool reciprocal = false) const {
    return graph_of_arcs(
        {.arcs = arcs, .vertex_count = 30, .reciprocal = reciprocal, .weights = weights});
  }
};

// With repeats, arcs both ways, self-loops and zeros.
WeightedArcs random_arcs(std::uint64_t seed) {
  Random random(seed);
  WeightedArcs list;
  for (int i = 0; i < 600; ++i) {
    list.arcs.push_back(
        {static_cast<VertexId>(random.below(30)), static_cast<VertexId>(random.below(30))});
    list.weights.push_back(random.below(8) == 0 ? 0 : random.exponential());
  }
  return list;
}

std::vector<std::uint8_t> grades_of(const Graph& graph) {
  const Grades grades(graph, {});
  return {grades.of_arcs(), grades.of_arcs() + graph.adjacency().size()};
}

}  // namespace

TEST(Weights, AddUpAsInAPlainMap) {
  for (const bool reciprocal : {false, true}) {
    const WeightedArcs list = random_arcs(1);
    std::map<std::pair<VertexId, VertexId>, double> sums;
    for (std::size_t i = 0; i < list.arcs.size(); ++i)
      sums[{list.arcs[i].source, list.arcs[i].target}] += list.weights[i];
    const Graph graph = list.graph(reciprocal);
    for (VertexId a = 0; a < 30; ++a) {
      std::size_t link = 0;
      for (VertexId b = 0; b < 30; ++b) {
        const double out = sums[{a, b}];
        const double in = sums[{b, a}];
        const bool is_edge = a != b && (reciprocal ? out > 0 && in > 0 : out + in > 0);
        ASSERT_EQ(linked(graph, a, b), is_edge);
        if (is_edge) {
          EXPECT_NEAR(graph.weights(a)[link++], out + in, 1e-12);
        }
      }
    }
  }
}

TEST(Weights, HaveTheSameBitsInAnyOrderAndDirection) {
  WeightedArcs list = random_arcs(2);
  const Graph before = list.graph();
  std::ranges::reverse(list.arcs);
  std::ranges::reverse(list.weights);
  for (std::size_t i = 0; i < list.arcs.size(); i += 3)
    std::swap(list.arcs[i].source, list.arcs[i].target);
  EXPECT_TRUE(std::ranges::equal(before.weights(), list.graph().weights()));
}

TEST(Weights, ThatAreNoneAreRefused) {
  for (const double bad : {-1.0, std::nan(""), HUGE_VAL})
    EXPECT_TRUE(
        fails([&] { WeightedArcs{{{1, 2}, {3, 4}}, {1, bad}}.graph(); }, Fault::usage, "(3, 4)"));
  EXPECT_TRUE(fails([] { WeightedArcs{{{1, 2}, {3, 4}}, {1}}.graph(); }, Fault::usage,
                    "1 weight for 2 arcs"));
  EXPECT_TRUE(fails([] { WeightedArcs{{{1, 2}, {2, 1}}, {1e308, 1e308}}.graph(); }, Fault::input,
                    "add up"));
}

TEST(Weights, GiveBelongingAndStatistics) {
  const Graph graph = WeightedArcs{{{0, 1}, {1, 2}, {0, 2}, {2, 3}}, {1, 2, 3, 15}}.graph();
  const Cover cover = {{0, 1, 2}};
  EXPECT_FLOAT_EQ(rate(graph, cover).belonging[0][2], 0.25);
  EXPECT_EQ(weigh_edges(graph, cover)[0].inner, 6);
  EXPECT_EQ(weigh_edges(graph, cover)[0].outer, 15);
  EXPECT_EQ(graph_stats(graph).total_weight, 21);
  EXPECT_EQ(graph_stats(graph).max_weight, 15);
}

TEST(Grades, RiseWithTheWeightAndIgnoreItsUnit) {
  const auto in_units = [](double unit) {
    return weighted(random_graph(500, 20, 1), [&](VertexId a, VertexId b) {
      return unit * std::ceil(std::exp(2 * Random(a * 500 + b).exponential()));
    });
  };
  const Graph graph = in_units(1);
  const auto grades = grades_of(graph);
  std::map<double, std::uint8_t> by_weight;
  for (std::size_t arc = 0; arc < grades.size(); ++arc)
    ASSERT_EQ(by_weight.try_emplace(graph.weights()[arc], grades[arc]).first->second, grades[arc]);
  EXPECT_TRUE(std::ranges::is_sorted(by_weight, {}, [](const auto& pair) { return pair.second; }));
  EXPECT_GT(by_weight.rbegin()->second, 5);
  for (const double unit : {1e-200, 0.1, 3.0, 1e200}) EXPECT_EQ(grades_of(in_units(unit)), grades);
}

TEST(Grades, TellTwoValuesApartHoweverRareOneIs) {
  for (const VertexId every : {2, 50}) {
    for (const double rare : {0.2, 5.0}) {
      const auto weight_of = [&](VertexId a, VertexId b) {
        return (a + b) % every == 0 ? rare : 1;
      };
      EXPECT_EQ(Grades(weighted(random_graph(500, 20, 1), weight_of), {}).count(), 2);
    }
  }
}

}  // namespace pcma::test
