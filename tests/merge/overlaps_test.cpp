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
    std::vector<std::set<Candidate>> expected(matrix.rows.size());
    for (RowId a = 0; a < matrix.rows.size(); ++a) {
      for (const RowId b : matrix.changed) {
        const std::uint64_t shared = overlap(matrix.rows[a], matrix.rows[b]);
        if (shared == 0 || (is_changed(a) && b >= a)) continue;
        if (!may_merge(shared, matrix.rows[a].mass(), matrix.rows[b].mass(), {})) continue;
        expected[a].insert(Candidate::of(b, shared));
      }
    }
    EXPECT_EQ(as_sets(make_cpu_overlap_solver(matrix, {}, {})->solve({0, matrix.rows.size()}, {})),
              expected);
  }
}

}  // namespace pcma::test
