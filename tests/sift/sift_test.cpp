#include "support/graphs.hpp"

namespace pcma::test {
namespace {

// S' is 9, 8, 5, 2, 1 and 1, and l is 10.
MergedCommunities one_merged_community() {
  return {.members = {{0, 1, 2, 3, 4, 5}},
          .scores = {{10, 10, 5, 2, 1, 8}},
          .egos = {{0, 1, 1, 5, 5, 5, 5, 5, 5, 5}}};
}

Rows survivors(const SiftOptions& options) {
  return rows_of(sift(one_merged_community(), options).members);
}

}  // namespace

TEST(Sift, AMembersOwnPartialsDoNotVouchForIt) {
  const Communities kept = sift(one_merged_community());
  EXPECT_EQ(rows_of(kept.members), (Rows{{0, 1, 2, 3}}));
  EXPECT_EQ(rows_of(kept.scores), (Rows{{9, 8, 5, 2}}));
  EXPECT_EQ(kept.partial_counts, std::vector{10U});
  EXPECT_EQ(kept.cohesion, std::vector{(294.0 - 36) / (36 * 9)});
}

TEST(Sift, EachThresholdCutsWhereThePaperSays) {
  EXPECT_EQ(survivors({.min_partials = 11}), Rows{});
  EXPECT_EQ(survivors({.min_score = 3}), (Rows{{0, 1, 2}}));
  EXPECT_EQ(survivors({.min_score_ratio = 0.2}), (Rows{{0, 1, 2}}));
  EXPECT_EQ(survivors({.min_score = 1, .min_score_ratio = 0}), (Rows{{0, 1, 2, 3, 4, 5}}));
  EXPECT_EQ(survivors({.min_partials_per_member = 2.5}), (Rows{{0, 1, 2, 3}}));
  EXPECT_EQ(survivors({.min_partials_per_member = 2.6}), Rows{});
  EXPECT_EQ(survivors({.min_score_ratio_per_cohesion = 0.5}), (Rows{{0, 1, 2}}));
  EXPECT_EQ(survivors({.min_score = 6}), Rows{});
}

}  // namespace pcma::test
