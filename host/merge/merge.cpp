#include "merge/merge.hpp"

#include <algorithm>

#include "core/advice.hpp"
#include "core/fail.hpp"
#include "core/group.hpp"
#include "core/memory.hpp"
#include "core/parameters.hpp"
#include "core/text.hpp"
#include "graph/cover.hpp"
#include "graph/labels.hpp"
#include "merge/chain.hpp"
#include "merge/regions.hpp"

namespace pcma {
namespace {

constexpr std::uint64_t kLeastPairBytesPerRow = 48;

/// What is left for the candidate pairs.
std::uint64_t bytes_for_pairs(const PartialsSize& size, const Context& context) {
  const std::uint64_t budget = memory_budget(context);
  return 1 + kLeastPairBytesPerRow * size.rows + budget -
         std::min(budget, least_merging_bytes(size));
}

/// The chance that a member of one partial community is a given member of another.
double coincidence(const Cover& partials, std::size_t vertex_count, const Context& context) {
  const auto all = static_cast<double>(partials.values().size());
  double sum = 0;
  for (const double count : count_memberships(partials, vertex_count, context))
    sum += count * count / (all * all);
  return sum;
}

/// Returns a mark for each row that holds a new merger.
Buffer<std::uint8_t> merge_within(const Regions& regions, ScoreMatrix& matrix,
                                  const Thresholds& options, const Context& context) {
  Buffer<std::uint8_t> is_new(matrix.rows.size(), 0);
  PerWorker<Chain> chains(context);
  for_chunks(context, regions.rows.size(), 2, [&](const Chunk& chunk) {
    Chain& chain = chains.get(chunk, options);
    for (std::size_t region = chunk.begin; region < chunk.end; ++region) {
      for (const RowId merger : chain.run(regions.rows[region], regions.rivals[region], matrix)) {
        is_new[merger] = 1;
      }
    }
  });
  return is_new;
}

// Each pass merges at least the best pair of all, and as a rule most of the rows.
void merge_pairs(CandidatePairs pairs, ScoreMatrix& matrix, const Thresholds& options,
                 const Context& context) {
  Buffer<std::uint8_t> has_changed(matrix.rows.size(), 0);
  while (!pairs.empty()) {
    const auto is_new =
        merge_within(find_regions(matrix, pairs, context), matrix, options, context);
    pairs.follow_mergers(matrix, is_new, options, context);
    for_each_index(context, is_new.size(), [&](RowId row) { has_changed[row] |= is_new[row]; });
  }
  matrix.changed = indices_where(context, has_changed.size(), [&](RowId row) {
    return has_changed[row] != 0 && matrix.parents[row] == row;
  });
}

MergedCommunities collect(ScoreMatrix matrix, const PartialCommunities& partials,
                          const Context& context) {
  const std::size_t rows = matrix.rows.size();
  const auto alive =
      indices_where(context, rows, [&](RowId r) { return !matrix.rows[r].is_absorbed(); });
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
  for_each_index(context, rows,
                 [&](RowId row) { matrix.rows[row] = {}; });  // Freeing takes a while.
  return merged;
}

}  // namespace

std::uint64_t least_merging_bytes(const PartialsSize& size) {
  return 8 * size.vertices + (100 + kLeastPairBytesPerRow) * size.rows + 14 * size.members;
}

ScoreMatrix initial_matrix(const PartialCommunities& partials, const Thresholds& options,
                           const Context& context) {
  const std::size_t rows = partials.size();
  if (rows >= std::numeric_limits<RowId>::max()) {
    fail(Fault::memory, "{} partial communities are past the limit of 2³²; raise `min_degree`",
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
      indices_where(context, rows, [&](RowId r) { return can_pair(matrix.rows[r], options); });
  return matrix;
}

// A round sees only the pairs that were candidates when it began, and their heirs. t_f0 lets a
// merger gain candidates that neither of its parts had, so rounds go on until one merges nothing.
MergedCommunities merge(const PartialCommunities& partials, const MergeOptions& options,
                        OverlapBackend& backend, const Context& context,
                        std::vector<std::string>* notes) {
  const Context merging = during(context, kMergeStage);
  Thresholds thresholds{options.min_similarity, options.min_overlap};
  ScoreMatrix matrix = initial_matrix(partials, thresholds, merging);
  if (options.min_lift > 0) {
    thresholds.min_overlap_per_weights =
        options.min_lift * coincidence(partials.members, matrix.vertex_count, merging);
  }
  const std::uint64_t pair_bytes = bytes_for_pairs(
      {matrix.vertex_count, partials.size(), partials.members.values().size()}, context);
  std::uint64_t on_disk = 0;
  while (!matrix.changed.empty()) {
    CandidatePairs pairs(matrix, *backend.overlap_solver(matrix, thresholds, merging), pair_bytes,
                         kMergeStage, context);
    on_disk = std::max(on_disk, pairs.bytes_on_disk());
    merge_pairs(std::move(pairs), matrix, thresholds, merging);
    return_free_memory(context);
  }
  if (on_disk != 0 && notes != nullptr) {
    notes->push_back(advice("kept {} of Step 2's candidates on disk; more `memory` is faster",
                            in_bytes(on_disk)));
  }
  return collect(std::move(matrix), partials, merging);
}

std::vector<Parameter> parameters_of(MergeOptions& options) {
  return {
      {"min_similarity", &options.min_similarity,
       "t_fs: similarity that a merging pair must exceed", 0, 1},
      {"min_overlap", &options.min_overlap, "t_f0: shared members that a merging pair needs"},
      {"min_lift", &options.min_lift, "Multiple of the chance overlap that a merging pair needs"},
  };
}

}  // namespace pcma
