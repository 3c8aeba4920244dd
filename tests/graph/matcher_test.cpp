#include "graph/matcher.hpp"

#include "support/graphs.hpp"
#include "support/simd.hpp"

namespace pcma::test {

using Scans = OnEachSimdTarget;

// The sets are searched for, held in registers, and gathered from, in turn.
TEST_P(Scans, MatchesEqualASearchForEachEntry) {
  Matcher matcher;
  Cover lists = random_cover(60, 5000, 700, 1);
  lists.push_back({});
  const std::vector<IdList> spans(lists.begin(), lists.end());
  for (const std::size_t largest : {3, 900, 60, 1}) {
    const Cover sets = random_cover(4, 5000, largest, largest);
    for (const auto members : sets) {
      Rows expected;
      for (std::uint32_t list = 0; list < lists.size(); ++list) {
        for (std::uint32_t at = 0; at < lists[list].size(); ++at) {
          const auto member = std::ranges::lower_bound(members, lists[list][at]);
          if (member == members.end() || *member != lists[list][at]) continue;
          expected.push_back({list, at, static_cast<std::uint32_t>(member - members.begin())});
        }
      }
      Rows found;
      matcher.for_each_match(members, spans, [&](Matcher::Match match) {
        found.push_back({match.list, match.position, match.member});
      });
      EXPECT_EQ(found, expected);
    }
  }
}

TEST_P(Scans, JoiningStopsAtTheLimit) {
  const Cover lists = random_cover(200, 300, 70, 2);
  const std::vector<IdList> spans(lists.begin(), lists.end());
  for (const std::uint32_t limit : {0U, 150U, ~0U}) {
    std::vector<std::uint32_t> expected;
    std::ranges::copy_if(lists.values(), std::back_inserter(expected),
                         [&](auto id) { return id < limit; });
    std::vector<std::uint32_t> joined(expected.size() + kScanPadding);
    joined.resize(join_below(spans, limit, joined.data()));
    EXPECT_EQ(joined, expected);
  }
}

INSTANTIATE_TEST_SUITE_P(Simd, Scans, simd_targets(), simd_target_name);

}  // namespace pcma::test
