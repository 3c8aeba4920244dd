#include "merge/merge.hpp"

#include <algorithm>

#include "core/fail.hpp"
#include "core/group.hpp"
#include "detect/parameters.hpp"
#include "graph/cover.hpp"
#include "graph/labels.hpp"
#include "merge/chains.hpp"

namespace pcma {
namespace {

constexpr std::string_view kStage = "merging";

Ragged<Candidate> list_candidates(const ScoreMatrix& matrix, const MergeOptions& options,
                                  Backend& backend, const Context& context) {
  const Context merging = during(context, kStage);
  const Range rows{0, matrix.rows.size()};
  const Ragged<Candidate> pairs = backend.overlap_solver(matrix, options, merging)
                                      ->solve(rows, part_of(context, kStage, rows, rows.size()));
  return group_by_key<Candidate>(merging, rows.size(), rows.size(), [&](RowId row, auto emit) {
    for (const Candidate candidate : pairs[row]) {
      emit(row, candidate);
      emit(candidate.row, {row, candidate.overlap});
    }
  });
}

MergedCommunities collect(const ScoreMatrix& matrix, const PartialCommunities& partials,
                          const Context& context) {
  const std::size_t rows = matrix.rows.size();
  const auto alive = select(context, rows, [&](RowId r) { return !matrix.rows[r].is_absorbed(); });
  Buffer<std::uint32_t> places(rows);
  for_each_index(context, alive.size(), [&](std::size_t i) { places[alive[i]] = i; });

  MergedCommunities merged;
  merged.members = copy_rows<VertexId>(context, alive.size(),
                                       [&](auto i) { return matrix.rows[alive[i]].members(); });
  merged.scores = shaped_like<std::uint32_t>(merged.members);
  merged.egos = group_by_key<VertexId>(context, alive.size(), rows, [&](RowId row, auto emit) {
    emit(places[matrix.root(row)], partials.egos[row]);
  });
  for_each_index(context, alive.size(), [&](std::size_t i) {
    const auto scores = merged.scores[i];
    for (std::size_t j = 0; j < scores.size(); ++j) scores[j] = matrix.rows[alive[i]].score(j);
    if (!std::ranges::is_sorted(merged.egos[i])) std::ranges::sort(merged.egos[i]);
  });
  return merged;
}

}  // namespace

ScoreMatrix initial_matrix(const PartialCommunities& partials, const MergeOptions& options,
                           const Context& context) {
  const std::size_t rows = partials.size();
  if (rows >= std::numeric_limits<RowId>::max()) {
    fail(Fault::memory, "{} partial communities are past the limit of 2³²; raise --min-degree",
         rows);
  }
  ScoreMatrix matrix{check_cover(partials.members, kMaxVertices, context),
                     std::vector<ScoreRow>(rows),
                     Buffer<RowId>(rows),
                     {}};
  for_each_index(context, rows, [&](RowId row) {
    matrix.rows[row] = ScoreRow(partials.members[row]);
    matrix.parents[row] = row;
  });
  matrix.changed =
      select(context, rows, [&](RowId r) { return can_pair(matrix.rows[r], options); });
  return matrix;
}

// A round's chains see only the pairs that were candidates when it began. t_f0 lets a merger gain
// candidates that neither of its parts had, so rounds go on until one merges nothing.
MergedCommunities merge(const PartialCommunities& partials, const MergeOptions& options,
                        Backend& backend, const Context& context) {
  const Context merging = during(context, kStage);
  ScoreMatrix matrix = initial_matrix(partials, options, merging);
  while (!matrix.changed.empty()) {
    run_chains(matrix, list_candidates(matrix, options, backend, context), options, merging);
  }
  return collect(matrix, partials, merging);
}

MergedCommunities merge(const PartialCommunities& partials, const MergeOptions& options,
                        const Context& context) {
  validate(options);
  if (partials.egos.size() != partials.size()) {
    fail(Fault::usage, "{} partial communities have {} egos", partials.size(),
         partials.egos.size());
  }
  return merge(partials, options, *make_cpu_backend(), context);
}

}  // namespace pcma
