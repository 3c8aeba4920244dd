#pragma once

#include "merge/merge.hpp"
#include "support/graphs.hpp"

namespace pcma::test {

/// S as the first round sees it, with rows too long for a byte to count, or as a later round does,
/// with absorbed rows and with overlaps past 2²⁴ and 2³².
struct SampleMatrix {
  explicit SampleMatrix(bool with_mergers) {
    partials.members = random_cover(150, 120, 30, 1);
    const Cover long_rows = random_cover(4, 400, 3000, 2);
    for (const auto members : long_rows) partials.members.push_back(members);
    matrix = initial_matrix(partials, {}, {});
    if (!with_mergers) return;

    matrix.changed.clear();
    for (RowId row = 1; row < matrix.rows.size(); row += 5) {
      const std::uint32_t count = row % 3 == 0 ? 100'003 : row % 3 == 1 ? 5'001 : 3;
      std::vector<ScoredVertex> members;
      Mass mass{0, count};
      for (const VertexId vertex : matrix.rows[row].members()) {
        members.push_back({vertex, count - vertex % 3});
        mass.weight += members.back().score;
      }
      matrix.rows[row] = ScoreRow(members, mass);
      matrix.rows[row + 1] = {};
      matrix.changed.push_back(row);
    }
  }

  PartialCommunities partials;
  ScoreMatrix matrix;
};

inline std::vector<std::set<CandidatePair>> as_sets(const Ragged<CandidatePair>& rows) {
  std::vector<std::set<CandidatePair>> sets;
  for (const auto row : rows) {
    sets.emplace_back(row.begin(), row.end());
    EXPECT_EQ(sets.back().size(), row.size());
  }
  return sets;
}

}  // namespace pcma::test
