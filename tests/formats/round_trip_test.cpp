#include <unistd.h>

#include "core/random.hpp"
#include "graph/storage.hpp"
#include "io/encoding.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

/// Labels made of everything that some format gives a meaning to.
Graph awkward_graph(std::uint64_t seed, std::initializer_list<std::string_view> more_pieces) {
  std::vector<std::string_view> pieces = {"a", "7", "0", " ",      "\t",    ",", ";",
                                          "#", "%", "<", "&",      "&amp;", "'", "é",
                                          "[", "*", "{", "source", "|"};
  pieces.insert(pieces.end(), more_pieces);
  Random random(seed);
  std::set<std::string> labels;
  while (labels.size() < 2 + seed % 20) {
    std::string label;
    for (std::size_t i = random.below(4); i < 4; ++i)
      label += pieces[random.below(seed % 5 == 0 ? 3 : pieces.size())];
    labels.insert(label);
  }
  std::vector<Edge> edges(random.below(2 * labels.size()));
  for (Edge& edge : edges)
    edge = {static_cast<VertexId>(random.below(labels.size())),
            static_cast<VertexId>(random.below(labels.size()))};
  return make_graph(std::vector(labels.begin(), labels.end()), edges);
}

void expect_equal(const Graph& a, const Graph& b, bool in_labels_too) {
  ASSERT_TRUE(std::ranges::equal(arrays_of(a).offsets, arrays_of(b).offsets));
  ASSERT_TRUE(std::ranges::equal(arrays_of(a).neighbours, arrays_of(b).neighbours));
  for (VertexId v = 0; v < a.vertex_count() && in_labels_too; ++v)
    ASSERT_EQ(a.label(v), b.label(v));
}

}  // namespace

class RoundTrip : public testing::Test {
 protected:
  RoundTrip() { std::filesystem::create_directories(folder); }
  ~RoundTrip() override { std::filesystem::remove_all(folder); }

  void check_graph(const Graph& graph, const std::string& name) {
    SCOPED_TRACE(name);
    const bool kept_labels = write_graph(folder / name, graph).empty();
    expect_equal(read_graph(folder / name).graph, graph, kept_labels);
  }

  const std::filesystem::path folder = testing::TempDir() + "pcma-" + std::to_string(getpid());
};

TEST_F(RoundTrip, EveryGraphFormatKeepsTheGraphAndItsLabels) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const std::string ending = std::array{"", ".gz", ".zst"}[seed % 3];
    for (const char* name :
         {"g.txt", "g.gml", "g.graphml", "g.pcma", "g.mtx", "g.graph", "g.dat"}) {
      check_graph(awkward_graph(seed, {"\"", "\n", "=", "-"}), name + ending);
    }
    check_graph(awkward_graph(seed, {"\"", "\n"}), "g.csv" + ending);
    check_graph(awkward_graph(seed, {"\"", "="}), "g.adj" + ending);
    check_graph(awkward_graph(seed, {"="}), "g.net" + ending);
  }
}

TEST_F(RoundTrip, AnEmptyGraphSurvivesEveryFormat) {
  for (const char* name : {"g.txt", "g.gz", "g.zst", "g.csv", "g.adj", "g.net", "g.gml",
                           "g.graphml", "g.pcma", "g.mtx", "g.graph", "g.dat"}) {
    check_graph(Graph(), name);
  }
}

TEST_F(RoundTrip, EveryCoverFormatKeepsTheCover) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = awkward_graph(seed, {"\"", "\n", "=", "-", "@"});
    const Cover cover = random_cover(1 + seed % 12, graph.vertex_count(), 6, seed);
    for (const std::string format : {"lines", "named", "memberships", "table", "json", "graphml"}) {
      write_cover(folder / "cover", graph, cover, {format});
      ASSERT_EQ(
          rows_of(match_labels(graph, read_cover(folder / "cover", {.format = format}).cover)),
          rows_of(cover))
          << format << seed;
    }
  }
}

TEST(Encoding, EveryCharacterIsWrittenAsValidUtf8AndNothingElseIsValid) {
  std::string text;
  for (const char32_t character :
       std::u32string_view(U"\u007F\u0080\u07FF\u0800\uFFFF\U00010000\U0010FFFF"))
    append_utf8(character, text);
  EXPECT_EQ(text, "\u007F\u0080\u07FF\u0800\uFFFF\U00010000\U0010FFFF");
  EXPECT_TRUE(is_utf8(text));
  for (const char* bad :
       {"\x80", "\xC0\x80", "\xE9", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"})
    EXPECT_FALSE(is_utf8(bad));
}

}  // namespace pcma::test
