#include "merge/candidates.hpp"

#include "core/group.hpp"
#include "core/local_ids.hpp"
#include "core/prefetch.hpp"

namespace pcma {
namespace {

constexpr std::size_t kBlockRows = 256;

/// Measures one row against many: its scores are spread out by vertex, and the others look them up.
class RowMeasurer {
 public:
  explicit RowMeasurer(const ScoreMatrix& matrix)
      : matrix_(matrix), scores_(matrix.vertex_count, 0) {}

  /// The distinct `candidates` of `row` that pass the thresholds.
  std::span<const Candidate> sift(RowId row, std::span<const Candidate> candidates,
                                  std::span<const std::uint8_t> is_new, const Thresholds& options) {
    kept_.resize(candidates.size());
    others_.reset(candidates.size());
    for (const Candidate candidate : candidates) kept_[others_.add(candidate.row)] = candidate;
    kept_.resize(others_.size());
    const auto is_stale = [&](Candidate other) { return (is_new[row] | is_new[other.row]) != 0; };
    if (std::ranges::none_of(kept_, is_stale)) return kept_;

    const ScoreRow& own = matrix_.rows[row];
    for (const Candidate other : kept_) prefetch(matrix_.rows[other.row].members());
    for (std::size_t i = 0; i < own.members().size(); ++i) scores_[own.members()[i]] = own.score(i);
    for (Candidate& candidate : kept_) {
      if (!is_stale(candidate)) continue;
      const ScoreRow& other = matrix_.rows[candidate.row];
      const std::uint64_t overlap = overlap_with(other);
      const bool passes = may_merge(overlap, own.mass(), other.mass(), options);
      candidate = Candidate::of(candidate.row, passes ? overlap : 0);
    }
    std::erase_if(kept_, [](Candidate candidate) { return candidate.overlap == 0; });
    for (const VertexId member : own.members()) scores_[member] = 0;
    return kept_;
  }

 private:
  std::uint64_t overlap_with(const ScoreRow& other) const {
    const auto members = other.members();
    std::uint64_t sum = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < members.size(); ++i) {
      sum += std::uint64_t{scores_[members[i]]} * other.score(i);
    }
    return sum;
  }

  const ScoreMatrix& matrix_;
  Buffer<std::uint32_t> scores_;
  LocalIds others_;
  Buffer<Candidate> kept_;
};

}  // namespace

void CandidatePairs::Block::add(RowId row, std::span<const Candidate> found) {
  if (found.empty()) return;
  rows.push_back(row);
  candidates.push_back(found);
}

CandidatePairs::CandidatePairs(const ScoreMatrix& matrix, OverlapSolver& solver,
                               std::string_view stage, const Context& context) {
  constexpr std::size_t kTileRows = std::size_t{1} << 20;
  const std::size_t count = matrix.rows.size();
  for (std::size_t first = 0; first < count; first += kTileRows) {
    const Range rows{first, std::min(count, first + kTileRows)};
    add_tile(rows, solver.solve(rows, part_of(context, stage, rows, count)),
             during(context, stage));
  }
  drop_empty_blocks();
}

void CandidatePairs::add_tile(Range rows, const Ragged<Candidate>& tile, const Context& context) {
  const std::size_t first_block = blocks_.size();
  blocks_.resize(first_block + ceil_div(rows.size(), kBlockRows));
  for_chunks(context, rows.size(), kBlockRows, [&](const Chunk& chunk) {
    Block& block = blocks_[first_block + chunk.index];
    reserve(block.candidates, tile.offsets()[chunk.end] - tile.offsets()[chunk.begin]);
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) block.add(rows.begin + i, tile[i]);
  });
}

// Each pair goes under the longer of its rows, since the shorter is the one that is read through.
Ragged<Candidate> CandidatePairs::regroup(const ScoreMatrix& matrix, const Context& context) {
  struct Pair {
    RowId row;
    Candidate candidate;
  };
  std::vector<Buffer<Pair>> pairs(blocks_.size());
  const auto length = [&](RowId r) { return matrix.rows[r].members().size() << 32 | r; };
  for_chunks(context, blocks_.size(), 1, [&](const Chunk& chunk) {
    std::exchange(blocks_[chunk.index], {})
        .for_each(
            [&](RowId row, auto candidates) {
              const RowId a = matrix.parents[row];
              for (const auto [other, overlap] : candidates) {
                const RowId b = matrix.parents[other];
                if (a == b) continue;
                const RowId longer = length(a) > length(b) ? a : b;
                pairs[chunk.index].push_back({longer, {a ^ b ^ longer, overlap}});
              }
            },
            matrix.parents);
  });
  return group_by_key<Candidate>(context, matrix.rows.size(), pairs.size(), [&](auto i, auto emit) {
    for (const auto& [row, candidate] : pairs[i]) emit(row, candidate);
  });
}

void CandidatePairs::follow_mergers(const ScoreMatrix& matrix, std::span<const std::uint8_t> is_new,
                                    const Thresholds& options, const Context& context) {
  const Ragged<Candidate> by_row = regroup(matrix, context);
  blocks_.resize(ceil_div(by_row.size(), kBlockRows));
  PerWorker<RowMeasurer> measurers(context);
  for_chunks(context, by_row.size(), kBlockRows, [&](const Chunk& chunk) {
    for (RowId row = chunk.begin; row < chunk.end; ++row) {
      if (by_row[row].empty()) continue;
      blocks_[chunk.index].add(
          row, measurers.get(chunk, matrix).sift(row, by_row[row], is_new, options));
    }
  });
  drop_empty_blocks();
}

void CandidatePairs::drop_empty_blocks() {
  std::erase_if(blocks_, [](const Block& block) { return block.rows.empty(); });
}

}  // namespace pcma
