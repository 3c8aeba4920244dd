#include <unistd.h>

#include <fstream>

#include "io/json.hpp"
#include "support/graphs.hpp"

namespace pcma::test {

class Results : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(path); }
  Json written() const { return Json::parse(std::ifstream(path)); }

  std::filesystem::path path = fmt::format("{}/results-{}", testing::TempDir(), getpid());
  Graph graph = graph_of(clique(0, 14, clique(13, 12)));
  Options options = preset("paper-benchmark");
};

TEST_F(Results, CommunitiesThatAreNotRatedYetGetTheSameEvidence) {
  write_result(path, graph, detect(graph, options).communities, options);
  const Json expected = written();
  EXPECT_EQ(expected["details"].size(), 2);
  write_result(path, graph, sift(merge(find_partials(graph))), options);
  EXPECT_EQ(written(), expected);
  EXPECT_TRUE(fails([&] { write_result(path, Graph(), detect(graph).communities, options); },
                    Fault::usage, "outside a graph"));
}

TEST_F(Results, AReportHasTheRequestAndTheThreads) {
  write_report(path, graph, detect(graph, options, {.threads = 3}), {"bow tie", "mine", options});
  EXPECT_EQ(written()["graph"], "bow tie");
  EXPECT_EQ(written()["threads"], 3);
  EXPECT_EQ(written()["parameters"]["min_partials"], 10);
}

TEST_F(Results, SharesFillACheckpointBetweenThem) {
  const Context context{.checkpoint = path};
  const FilledShare first = fill_checkpoint(graph, options.ego, {0, 2}, context);
  EXPECT_EQ(first.pieces + fill_checkpoint(graph, options.ego, {1, 2}, context).pieces,
            first.all_pieces);
  EXPECT_TRUE(detect(graph, options, context)
                  .notes.at(0)
                  .starts_with(fmt::format("took {0} of {0}", first.all_pieces)));
  EXPECT_TRUE(fails([&] { fill_checkpoint(graph, {}, {2, 2}, context); }, Fault::usage, "share 2"));
}

TEST(ArraysFromOutside, BecomeGraphsAndCoversOrAreRefused) {
  const std::vector<Edge> arcs = {{7, 90}, {90, 7}, {1, 7}};
  const Graph graph = graph_of_arcs({.arcs = arcs, .vertex_count = 2, .reciprocal = true});
  EXPECT_EQ(graph.vertex_count(), 4);
  EXPECT_EQ(graph.edge_count(), 1);
  EXPECT_TRUE(linked(graph, *graph.find("7"), *graph.find("90")));
  EXPECT_TRUE(
      fails([] { graph_of_arcs({std::vector<Edge>{{0, 1U << 31}}}); }, Fault::usage, "2³¹"));

  const std::vector<VertexId> members = {3, 1, 3, 2};
  using Offsets = std::vector<std::uint64_t>;
  EXPECT_EQ(rows_of(make_cover(Offsets{0, 3, 4}, members)), (Rows{{1, 3}, {2}}));
  EXPECT_TRUE(fails([&] { make_cover(Offsets{0, 5}, members); }, Fault::usage, "offsets"));
}

}  // namespace pcma::test
