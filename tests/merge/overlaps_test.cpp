#include "merge/overlaps.hpp"

#include "merge/merge.hpp"
#include "support/graphs.hpp"
#include "support/score_matrices.hpp"

namespace pcma::test {

TEST(Overlaps, EqualAPassOverAllPairs) {
  for (const bool with_mergers : {false, true}) {
    const SampleMatrix sample(with_mergers);
    const ScoreMatrix& matrix = sample.matrix;
    const auto is_changed = [&](RowId row) {
      return std::ranges::binary_search(matrix.changed, row);
    };
    std::vector<std::set<CandidatePair>> expected(matrix.rows.size());
    for (RowId a = 0; a < matrix.rows.size(); ++a) {
      for (const RowId b : matrix.changed) {
        const std::uint64_t shared = overlap(matrix.rows[a], matrix.rows[b]);
        if (shared == 0 || (is_changed(a) && b >= a)) continue;
        if (!may_merge(shared, matrix.rows[a].mass(), matrix.rows[b].mass(), {})) continue;
        expected[a].insert(CandidatePair::of(b, shared));
      }
    }
    EXPECT_EQ(as_sets(make_cpu_overlap_solver(matrix, {}, {})->solve({0, matrix.rows.size()}, {})),
              expected);
  }
}

// Past a certain number of rows, sums share counters and are then taken again exactly.
TEST(Overlaps, AreTheSameAmongManyRows) {
  const SampleMatrix sample(false);
  const std::size_t count = sample.matrix.rows.size();
  const auto expected =
      as_sets(make_cpu_overlap_solver(sample.matrix, {}, {})->solve({0, count}, {}));

  constexpr RowId kApart = 2048;  // Their low bits collide.
  PartialCommunities spread;
  const std::vector<VertexId> filler = {5000, 5001, 5002, 5003};
  for (RowId row = 0; row < count * kApart; ++row) {
    spread.members.push_back(row % kApart == 0 ? sample.partials.members[row / kApart]
                                               : std::span(filler));
  }
  const ScoreMatrix matrix = initial_matrix(spread, {}, {});
  const auto solver = make_cpu_overlap_solver(matrix, {}, {});
  for (std::size_t row = 0; row < count; ++row) {
    const auto tile = solver->solve({row * kApart, row * kApart + 1}, {});
    std::set<CandidatePair> found;
    for (const auto [other, sum] : tile[0]) found.insert({other / kApart, sum});
    EXPECT_EQ(found, expected[row]);
  }
}

}  // namespace pcma::test
