#include "core/fail.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

std::string in_brackets(std::string_view option) { return fmt::format("[{}]", option); }

}  // namespace

TEST(Advice, AnErrorCarriesItsOptionsAndLeavesAFilesWordsAlone) {
  const Error error(Fault::usage, advice("{}: lower `min_size` or `seed`", "`a` --b.txt"));
  EXPECT_STREQ(error.what(), "`a` --b.txt: lower min_size or seed");
  EXPECT_EQ(error.message(in_brackets), "`a` --b.txt: lower [min_size] or [seed]");
  EXPECT_EQ(error.option(), "min_size");
  EXPECT_EQ(Error(Fault::input, "plain").option(), "");
}

TEST(Advice, ARangeErrorNamesItsParameter) {
  try {
    sift({}, {.min_score_ratio = 2});
    FAIL() << "nothing was thrown";
  } catch (const Error& error) {
    EXPECT_EQ(error.option(), "min_score_ratio");
  }
}

TEST(Advice, NotesAreSpelledAsTheContextAsks) {
  const Graph graph = graph_of(clique(0, 7));
  const Options options = preset("paper-benchmark");
  EXPECT_TRUE(detect(graph, options).notes.at(0).ends_with("try min_partials 7"));
  EXPECT_TRUE(
      detect(graph, options, {.spelling = in_brackets}).notes.at(0).ends_with("[min_partials] 7"));
}

}  // namespace pcma::test
