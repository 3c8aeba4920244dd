#include "merge/candidates.hpp"

#include "core/group.hpp"
#include "core/local_ids.hpp"
#include "core/prefetch.hpp"
#include "graph/matcher.hpp"

namespace pcma {
namespace {

constexpr std::size_t kBlockRows = 256;

/// Measures one row against many.
class RowMeasurer {
 public:
  explicit RowMeasurer(const ScoreMatrix& matrix) : matrix_(matrix) {}

  /// The distinct `candidates` of `row` that pass the thresholds.
  std::span<const Candidate> sift(RowId row, std::span<const Candidate> candidates,
                                  std::span<const std::uint8_t> is_new, const Thresholds& options) {
    kept_.resize(candidates.size());
    others_.reset(candidates.size());
    for (const Candidate candidate : candidates) kept_[others_.add(candidate.row)] = candidate;
    kept_.resize(others_.size());
    stale_.clear();
    for (Candidate& other : kept_) {
      if ((is_new[row] | is_new[other.row]) == 0) continue;
      stale_.push_back({&other, &matrix_.rows[other.row], 0});
      prefetch(stale_.back().row);
    }
    if (stale_.empty()) return kept_;

    const ScoreRow& own = matrix_.rows[row];
    lists_.clear();
    for (const Stale& other : stale_) prefetch(lists_.emplace_back(other.row->members()));
    matcher_.for_each_match(own.members(), lists_, [&](Matcher::Match shared) {
      Stale& other = stale_[shared.list];
      other.overlap += std::uint64_t{own.score(shared.member)} * other.row->score(shared.position);
    });
    for (const auto [candidate, other, overlap] : stale_) {
      const bool passes = may_merge(overlap, own.mass(), other->mass(), options);
      *candidate = Candidate::of(candidate->row, passes ? overlap : 0);
    }
    std::erase_if(kept_, [](Candidate candidate) { return candidate.overlap == 0; });
    return kept_;
  }

 private:
  struct Stale {
    Candidate* candidate;
    const ScoreRow* row;
    std::uint64_t overlap;
  };

  const ScoreMatrix& matrix_;
  LocalIds others_;
  Buffer<Candidate> kept_;
  std::vector<Stale> stale_;
  std::vector<IdList> lists_;
  Matcher matcher_;
};

/// Moves the `most` best `candidates` of `row` to the front, and returns them.
std::span<const Candidate> best_of(const ScoreMatrix& matrix, RowId row,
                                   std::span<Candidate> candidates, std::size_t most) {
  if (candidates.size() <= most) return candidates;
  const ScoreRow& own = matrix.rows[row];
  const auto pairing = [&](Candidate candidate) {
    const ScoreRow& other = matrix.rows[candidate.row];
    return Pairing{row, candidate.row, exact_overlap(own, other, candidate),
                   capacity(own.mass(), other.mass())};
  };
  std::ranges::nth_element(candidates, candidates.subspan(most).begin(), precedes, pairing);
  return candidates.first(most);
}

}  // namespace

void CandidatePairs::Block::add(RowId row, std::span<const Candidate> found) {
  if (found.empty()) return;
  rows.push_back(row);
  candidates.push_back(found);
}

// A tile is sized by the one before it to take a small part of the budget.
CandidatePairs::CandidatePairs(const ScoreMatrix& matrix, OverlapSolver& solver, std::size_t most,
                               std::string_view stage, const Context& context) {
  constexpr std::size_t kMostTileRows = std::size_t{1} << 20;
  const Context quiet = during(context, stage);
  const std::size_t count = matrix.rows.size();
  std::size_t tile_rows = std::clamp(most / 4096, kBlockRows, kMostTileRows);
  for (Range rows; rows.end < count;) {
    rows = {rows.end, std::min(count, rows.end + tile_rows)};
    Ragged<Candidate> tile = solver.solve(rows, part_of(context, stage, rows, count));
    const std::size_t pairs_a_row = 1 + tile.values().size() / rows.size();
    tile_rows =
        std::clamp(most / 8 / pairs_a_row, kBlockRows, std::min(2 * tile_rows, kMostTileRows));
    add_tile(matrix, rows, std::move(tile), quiet);
    while (size() > most && most_a_row_ > 1) keep_fewer(matrix, quiet);
  }
  drop_empty_blocks();
}

void CandidatePairs::add_tile(const ScoreMatrix& matrix, Range rows, Ragged<Candidate> tile,
                              const Context& context) {
  const std::size_t first_block = blocks_.size();
  blocks_.resize(first_block + ceil_div(rows.size(), kBlockRows));
  for_chunks(context, rows.size(), kBlockRows, [&](const Chunk& chunk) {
    Block& block = blocks_[first_block + chunk.index];
    std::size_t kept = 0;
    for (std::size_t i = chunk.begin; i < chunk.end; ++i)
      kept += std::min(tile[i].size(), most_a_row_);
    reserve(block.candidates, kept);
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      block.add(rows.begin + i, best_of(matrix, rows.begin + i, tile[i], most_a_row_));
    }
  });
}

void CandidatePairs::keep_fewer(const ScoreMatrix& matrix, const Context& context) {
  std::size_t longest = 0;
  for (const Block& block : blocks_) {
    for (const auto candidates : block.candidates) longest = std::max(longest, candidates.size());
  }
  most_a_row_ = std::max<std::size_t>(1, longest * 3 / 4);
  for_chunks(context, blocks_.size(), 1, [&](const Chunk& chunk) {
    Block& block = blocks_[chunk.index];
    block.candidates = make_rows<Candidate>(
        {.threads = 1}, block.rows.size(),
        [&](std::size_t i) { return std::min(block.candidates[i].size(), most_a_row_); },
        [&](std::size_t i, std::span<Candidate> kept) {
          std::ranges::copy(best_of(matrix, block.rows[i], block.candidates[i], most_a_row_),
                            kept.begin());
        });
  });
}

std::size_t CandidatePairs::size() const {
  std::size_t pairs = 0;
  for (const Block& block : blocks_) pairs += block.candidates.values().size();
  return pairs;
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
