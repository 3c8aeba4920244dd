#include "merge/candidates.hpp"

#include "core/group.hpp"
#include "core/local_ids.hpp"
#include "core/memory.hpp"
#include "core/prefetch.hpp"
#include "core/sort.hpp"
#include "graph/matcher.hpp"

namespace pcma {
namespace {

constexpr std::size_t kBlockRows = 256;

/// Measures one row against many.
class RowMeasurer {
 public:
  explicit RowMeasurer(const ScoreMatrix& matrix) : matrix_(matrix) {}

  /// The distinct `candidates` of `row` that pass the thresholds.
  std::span<const CandidatePair> sift(RowId row, std::span<const CandidatePair> candidates,
                                      std::span<const std::uint8_t> is_new,
                                      const Thresholds& options) {
    kept_.resize(candidates.size());
    others_.reset(candidates.size());
    for (const CandidatePair candidate : candidates) kept_[others_.add(candidate.row)] = candidate;
    kept_.resize(others_.size());
    stale_.clear();
    for (CandidatePair& other : kept_) {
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
      *candidate = CandidatePair::of(candidate->row, passes ? overlap : 0);
    }
    std::erase_if(kept_, [](CandidatePair candidate) { return candidate.overlap == 0; });
    return kept_;
  }

 private:
  struct Stale {
    CandidatePair* candidate;
    const ScoreRow* row;
    std::uint64_t overlap;
  };

  const ScoreMatrix& matrix_;
  LocalIds others_;
  Buffer<CandidatePair> kept_;
  std::vector<Stale> stale_;
  std::vector<IdList> lists_;
  Matcher matcher_;
};

}  // namespace

// A tile is sized by the one before it, to take a small part of the budget.
CandidatePairs::CandidatePairs(const ScoreMatrix& matrix, OverlapSolver& solver,
                               std::uint64_t most_bytes, std::string_view stage,
                               const Context& context)
    : most_bytes_(most_bytes), store_(make_store(matrix)) {
  const auto most_blocks = std::clamp<std::uint64_t>(store_->block_count() / 16, 256, 4096);
  const std::size_t count = matrix.rows.size();
  std::uint64_t blocks = std::clamp<std::uint64_t>(most_bytes >> 24, 1, most_blocks);
  for (Range rows; rows.end < count;) {
    rows = {rows.end, std::min(count, rows.end + blocks * kBlockRows)};
    const Ragged<CandidatePair> tile = solver.solve(rows, part_of(context, stage, rows, count));
    for_chunks(during(context, stage), rows.size(), kBlockRows, [&](const Chunk& chunk) {
      PairBlock block;
      reserve(block.candidates, tile.offsets()[chunk.end] - tile.offsets()[chunk.begin]);
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) block.add(rows.begin + i, tile[i]);
      store_->put(rows.begin / kBlockRows + chunk.index, std::move(block));
    });
    const std::uint64_t block_bytes = 1 + tile.values().size_bytes() / blocks;
    blocks = std::clamp<std::uint64_t>(most_bytes / 8 / block_bytes, 1,
                                       std::min(2 * blocks, most_blocks));
  }
}

// A quarter of the budget each for the old pairs and the new, and half for the work between them.
std::unique_ptr<PairStore> CandidatePairs::make_store(const ScoreMatrix& matrix) const {
  return std::make_unique<PairStore>(ceil_div(matrix.rows.size(), kBlockRows), most_bytes_ / 4);
}

// Each pair goes under the longer of its rows, since the shorter is the one that is read through.
// A sweep takes those that go to every `sweeps`th block.
Ragged<CandidatePair> CandidatePairs::regroup(const ScoreMatrix& matrix, std::size_t sweep,
                                              std::size_t sweeps, const Context& context) {
  struct Pair {
    RowId row;
    RowId other;
    std::uint32_t overlap;

    auto operator<=>(const Pair&) const = default;
  };
  std::vector<Buffer<Pair>> pairs(store_->block_count());
  const auto length = [&](RowId r) { return matrix.rows[r].members().size() << 32 | r; };
  for_chunks(context, pairs.size(), 1, [&](const Chunk& chunk) {
    Buffer<Pair>& own = pairs[chunk.index];
    const auto hand_on = [&](RowId row, std::span<const CandidatePair> candidates) {
      const RowId a = matrix.parents[row];
      for (const auto [other, overlap] : candidates) {
        const RowId b = matrix.parents[other];
        if (a == b) continue;
        const RowId longer = length(a) > length(b) ? a : b;
        if (sweeps > 1 && longer / kBlockRows % sweeps != sweep) continue;
        own.push_back({longer, a ^ b ^ longer, a == row && b == other ? overlap : 0});
      }
    };
    PairBlock spare;
    store_->get(chunk.index, spare).for_each(hand_on, matrix.parents);
    if (sweep + 1 == sweeps) store_->release(chunk.index);
    if (sweeps > 1) sort_unique(own);  // One large merger could otherwise draw nearly all pairs.
    own.shrink_to_fit();
  });
  if (sweeps == 1 && store_->pair_count() > 1 << 22) return_free_memory(context);
  return group_by_key<CandidatePair>(context, matrix.rows.size(), pairs.size(),
                                     [&](auto i, auto emit) {
                                       for (const auto [row, other, overlap] : pairs[i])
                                         emit(row, {other, overlap});
                                     });
}

void CandidatePairs::follow_mergers(const ScoreMatrix& matrix, std::span<const std::uint8_t> is_new,
                                    const Thresholds& options, const Context& context) {
  constexpr std::uint64_t kRegroupingBytes = 22;
  const std::size_t sweeps = std::min(
      store_->block_count(), 1 + 2 * kRegroupingBytes * store_->pair_count() / most_bytes_);
  std::unique_ptr<PairStore> heirs = make_store(matrix);
  PerWorker<RowMeasurer> measurers(context);
  for (std::size_t sweep = 0; sweep < sweeps; ++sweep) {
    const Ragged<CandidatePair> by_row = regroup(matrix, sweep, sweeps, context);
    for_chunks(context, by_row.size(), kBlockRows, [&](const Chunk& chunk) {
      PairBlock block;
      for (RowId row = chunk.begin; row < chunk.end; ++row) {
        if (!by_row[row].empty())
          block.add(row, measurers.get(chunk, matrix).sift(row, by_row[row], is_new, options));
      }
      heirs->put(chunk.index, std::move(block));
    });
  }
  store_ = std::move(heirs);
}

}  // namespace pcma
