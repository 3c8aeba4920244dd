// Gustavson's row-by-row product. Only the changed rows are indexed by vertex, since every pair
// that is sought has one of them, and each row is filtered as soon as it is summed.

#include "merge/overlaps.hpp"

#include <algorithm>
#include <cstring>

#include "core/prefetch.hpp"
#include "core/search.hpp"
#include "merge/columns.hpp"

namespace pcma {
namespace {

/// Steps a cache line at a time, since those are about to be read and a binary search would stray.
template <class Entry>
std::span<const Entry> entries_below(std::span<const Entry> column, std::uint32_t limit) {
  constexpr std::size_t kStep = 64 / sizeof(Entry);
  std::size_t passed = 0;
  while (passed + kStep < column.size() && column[passed + kStep - 1] < limit) passed += kStep;
  const auto last = column.subspan(passed, std::min(kStep, column.size() - passed));
  return column.first(passed + count_below(last, limit));
}

template <class Entry>
class CpuOverlapSolver final : public OverlapSolver {
 public:
  CpuOverlapSolver(const ScoreMatrix& matrix, const Thresholds& options, const Context& context)
      : matrix_(matrix),
        options_(options),
        columns_(index_changed_rows<Entry>(matrix, context)),
        scratches_(context) {}

  Ragged<Candidate> solve(Range rows, const Context& context) override {
    constexpr std::size_t kGrain = 64;
    std::vector<Ragged<Candidate>> parts(ceil_div(rows.size(), kGrain));
    for_chunks(context, rows.size(), kGrain, [&](const Chunk& chunk) {
      Scratch& scratch = scratches_.get(chunk);
      Ragged<Candidate> part;
      const auto& changed = matrix_.changed;
      auto next_changed = std::ranges::lower_bound(changed, rows.begin + chunk.begin);
      for (RowId a = rows.begin + chunk.begin; a < rows.begin + chunk.end; ++a) {
        const bool is_changed = next_changed != changed.end() && *next_changed == a;
        const std::size_t limit = is_changed ? next_changed++ - changed.begin() : changed.size();
        prefetch_after(a);
        scratch.found.clear();
        if (can_pair(matrix_.rows[a], options_)) multiply(matrix_.rows[a], limit, scratch);
        part.push_back(scratch.found);
      }
      parts[chunk.index] = std::move(part);
    });
    return concatenate(context, std::move(parts));
  }

 private:
  static constexpr bool kIsPlain = std::is_same_v<Entry, PlainEntry>;

  struct Scratch {
    Buffer<std::uint8_t> narrow_sums;
    Buffer<std::uint64_t> wide_sums;
    Buffer<std::uint32_t> met;
    std::vector<Candidate> found;
  };

  // Past the cache, finding a column is one miss and reading it another.
  void prefetch_after(RowId row) const {
    if (row + 2 >= matrix_.rows.size()) return;
    const std::uint64_t* offsets = columns_.offsets().data();
    for (const VertexId vertex : matrix_.rows[row + 2].members()) prefetch(offsets + vertex);
    for (const VertexId vertex : matrix_.rows[row + 1].members()) prefetch(columns_[vertex]);
  }

  // Pairs `row` with the first `limit` changed rows. Nearly always a byte holds a sum, and so eight
  // times as many sums stay in the cache.
  void multiply(const ScoreRow& row, std::uint32_t limit, Scratch& scratch) const {
    if (kIsPlain && row.members().size() < 256) {
      multiply(row, limit, scratch.narrow_sums, scratch);
    } else {
      multiply(row, limit, scratch.wide_sums, scratch);
    }
  }

  template <class Sum>
  void multiply(const ScoreRow& row, std::uint32_t limit, Buffer<Sum>& all_sums,
                Scratch& scratch) const {
    if (all_sums.empty()) all_sums.resize(matrix_.changed.size(), 0);
    Sum* const sums = all_sums.data();
    const auto met = accumulate(row, limit, sums, scratch.met);

    // Most sums fall short of t_f0 whatever the other row is, which saves looking at it.
    const Mass mass = row.mass();
    const auto least =
        static_cast<std::uint64_t>(std::clamp(options_.min_overlap * mass.partials, 1.0, 4e9));
#pragma GCC unroll 4
    for (const std::uint32_t index : met) {
      const std::uint64_t sum = std::exchange(sums[index], 0);
      if (sum >= least) [[unlikely]] {
        scratch.found.push_back(Candidate::of(index, sum));
      }
    }
    for (Candidate& candidate : scratch.found) candidate.row = matrix_.changed[candidate.row];
    std::erase_if(scratch.found, [&](Candidate candidate) {
      const ScoreRow& other = matrix_.rows[candidate.row];
      return !may_merge(exact_overlap(row, other, candidate), mass, other.mass(), options_);
    });
  }

  // Returns the index of each product. Columns are short, so plain ones are joined end to end
  // first: one long loop mispredicts once.
  template <class Sum>
  std::span<const std::uint32_t> accumulate(const ScoreRow& row, std::uint32_t limit, Sum* sums,
                                            Buffer<std::uint32_t>& met) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < row.members().size(); ++i) {
      auto column = columns_[row.members()[i]];
      if (limit < matrix_.changed.size()) column = entries_below(column, limit);
      if (column.empty()) continue;
      if (met.size() < count + column.size()) met.resize(2 * (count + column.size()));
      if constexpr (kIsPlain) {
        std::memcpy(met.data() + count, column.data(), column.size_bytes());
        count += column.size();
      } else {
        const std::uint64_t score = row.score(i);
        for (const Entry entry : column) sums[met[count++] = entry.index] += score * entry.score;
      }
    }
    const std::span indices(met.data(), count);
    if constexpr (kIsPlain) {
#pragma GCC unroll 8
      for (const std::uint32_t index : indices) ++sums[index];
    }
    return indices;
  }

  const ScoreMatrix& matrix_;
  Thresholds options_;
  Ragged<Entry> columns_;
  PerWorker<Scratch> scratches_;
};

}  // namespace

std::unique_ptr<OverlapSolver> make_cpu_overlap_solver(const ScoreMatrix& matrix,
                                                       const Thresholds& options,
                                                       const Context& context) {
  if (std::ranges::any_of(matrix.rows, &ScoreRow::is_merger)) {
    return std::make_unique<CpuOverlapSolver<ScoredEntry>>(matrix, options, context);
  }
  return std::make_unique<CpuOverlapSolver<PlainEntry>>(matrix, options, context);
}

}  // namespace pcma
