#include "ego/rounds.hpp"
#include "support/graphs.hpp"

namespace pcma::test {

class EveryPreset : public testing::TestWithParam<const char*> {
 protected:
  static Detection run(const Graph& graph, std::uint64_t seed = 1, const Context& context = {}) {
    Options options = preset(GetParam());
    options.ego.seed = seed;
    return detect(graph, options, context);
  }
};

INSTANTIATE_TEST_SUITE_P(Detect, EveryPreset,
                         testing::Values("default", "paper-benchmark", "paper-social"));

TEST_P(EveryPreset, FindsNothingInEmptyGraphsAndStarsAndSaysWhy) {
  for (const Graph& graph : {Graph(), make_graph(5, {}), graph_of(star(1)), graph_of(star(300))}) {
    const Detection detection = run(graph);
    EXPECT_EQ(detection.communities.size(), 0);
    ASSERT_EQ(detection.notes.size(), 1);
    EXPECT_TRUE(detection.notes[0].starts_with("no communities: "));
  }
}

TEST_P(EveryPreset, FindsACliqueWhole) {
  for (VertexId size = 12; size < 80; size += 7) {
    EXPECT_EQ(rows_of(run(graph_of(clique(0, size)), size).communities.members),
              Rows{span_of(0, size)});
  }
}

TEST_P(EveryPreset, KeepsTwoCliquesThatShareAVertexApart) {
  for (VertexId size = 13; size < 40; size += 3) {
    const Graph graph = graph_of(clique(0, size, clique(size - 1, size)));
    EXPECT_EQ(rows_of(run(graph, size).communities.members),
              (Rows{span_of(0, size), span_of(size - 1, size)}));
  }
}

TEST_P(EveryPreset, RecoversPlantedCommunities) {
  const auto [graph, truth] = small_planted(3000);
  EXPECT_GT(score(run(graph).communities.members, truth).nmi_lfk, 0.85);
}

TEST_P(EveryPreset, StopsAtAnyPointWhenAsked) {
  const Graph graph = small_planted(200).graph;
  int reports = 0;
  run(graph, 1, {.threads = 1, .on_progress = [&](const Progress& progress) {
                   ++reports;
                   EXPECT_FALSE(progress.stage.empty());
                 }});
  for (int stop_at = 1; stop_at < reports; stop_at += 1 + reports / 12) {
    std::stop_source source;
    int seen = 0;
    const Context context{1, source.get_token(),
                          [&](auto&) { ++seen == stop_at&& source.request_stop(); }};
    EXPECT_TRUE(fails([&] { run(graph, 1, context); }, Fault::cancelled, "cancelled"));
  }
}

TEST(Detect, EqualsItsStepsInTurn) {
  const Graph graph = small_planted().graph;
  EXPECT_TRUE(detect(graph, preset("paper-benchmark")).communities ==
              select(graph, sift(merge(find_partials(graph)))));
  const Options options;
  const PartialCommunities partials =
      thin_out(graph, find_partials(graph, options.ego), options.ego.seed, {});
  const Communities seeds = sift(merge(partials, options.merge), options.sift);
  EXPECT_TRUE(detect(graph).communities == refine(graph, seeds));
}

TEST(Detect, TheThresholdThatAnEmptyResultSuggestsGivesAResult) {
  const Graph graph = graph_of(clique(0, 7));
  Options options = preset("paper-benchmark");
  const std::string note = detect(graph, options).notes.at(0);
  const std::string flag = "try min_partials ";
  ASSERT_NE(note.find(flag), std::string::npos) << note;
  options.sift.min_partials = std::stoi(note.substr(note.find(flag) + flag.size()));
  EXPECT_EQ(detect(graph, options).communities.size(), 1);
}

TEST(Detect, RefusesOptionsOutOfRange) {
  EXPECT_TRUE(
      fails([] { detect({}, {.ego = {.communities = 33}}); }, Fault::usage, "ego_communities"));
  EXPECT_TRUE(fails([] { merge({}, {.min_similarity = NAN}); }, Fault::usage, "min_similarity"));
  EXPECT_TRUE(fails([] { preset("best"); }, Fault::usage, "paper-social"));
}

}  // namespace pcma::test
