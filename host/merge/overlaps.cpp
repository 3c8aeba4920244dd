// Gustavson's row-by-row product. Only the changed rows are indexed by vertex, since every pair
// that is sought has one of them, and each row is filtered as soon as it is summed.

#include "merge/overlaps.hpp"

#include <algorithm>
#include <cmath>

#include "core/group.hpp"

namespace pcma {
namespace {

/// An entry of a column while all scores are 1, as in the first and largest round.
struct PlainEntry {
  using Sum = std::uint32_t;
  static PlainEntry make(std::uint32_t index, std::uint32_t /*score*/) { return {index}; }
  static constexpr Sum score = 1;
  std::uint32_t index;  ///< Into `ScoreMatrix::changed`.
};

struct ScoredEntry {
  using Sum = std::uint64_t;
  static ScoredEntry make(std::uint32_t index, std::uint32_t score) { return {index, score}; }
  std::uint32_t index;
  std::uint32_t score;
};

template <class Entry>
class CpuOverlapSolver final : public OverlapSolver {
 public:
  CpuOverlapSolver(const ScoreMatrix& matrix, const MergeOptions& options, const Context& context)
      : matrix_(matrix),
        options_(options),
        columns_(group_by_key<Entry>(context, matrix.vertex_count, matrix.changed.size(),
                                     [&](std::size_t index, auto emit) {
                                       const ScoreRow& row = matrix.rows[matrix.changed[index]];
                                       for (std::size_t i = 0; i < row.members().size(); ++i) {
                                         emit(row.members()[i], Entry::make(index, row.score(i)));
                                       }
                                     })) {}

  Ragged<Candidate> solve(Range rows, const Context& context) override {
    constexpr std::size_t kGrain = 256;
    std::vector<Ragged<Candidate>> parts(ceil_div(rows.size(), kGrain));
    PerWorker<Scratch> scratches(context);
    for_chunks(context, rows.size(), kGrain, [&](const Chunk& chunk) {
      Scratch& scratch = scratches.get(chunk, matrix_.changed.size());
      Ragged<Candidate> part;
      const auto& changed = matrix_.changed;
      auto next_changed = std::ranges::lower_bound(changed, rows.begin + chunk.begin);
      for (RowId a = rows.begin + chunk.begin; a < rows.begin + chunk.end; ++a) {
        const bool is_changed = next_changed != changed.end() && *next_changed == a;
        const std::size_t limit = is_changed ? next_changed++ - changed.begin() : changed.size();
        scratch.found.clear();
        if (can_pair(matrix_.rows[a], options_)) multiply(matrix_.rows[a], limit, scratch);
        part.push_back(scratch.found);
      }
      parts[chunk.index] = std::move(part);
    });
    return concatenate(context, std::move(parts));
  }

 private:
  using Sum = typename Entry::Sum;

  struct Scratch {
    explicit Scratch(std::size_t changed) : sums(changed, 0), touched(changed + 1) {}

    Buffer<Sum> sums;
    Buffer<std::uint32_t> touched;
    std::vector<Candidate> found;
  };

  // Pairs `row` with the first `limit` changed rows.
  void multiply(const ScoreRow& row, std::uint32_t limit, Scratch& scratch) const {
    Sum* sums = scratch.sums.data();
    std::uint32_t* touched = scratch.touched.data();
    std::size_t touched_count = 0;
    const auto members = row.members();
    for (const VertexId member : members) __builtin_prefetch(columns_[member].data());
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Sum score = row.score(i);
      for (const Entry entry : columns_[members[i]]) {
        if (entry.index >= limit) break;
        const Sum before = sums[entry.index];
        sums[entry.index] = before + score * entry.score;
        touched[touched_count] = entry.index;
        touched_count += std::size_t{before == 0};
      }
    }

    // Most sums fall short of t_f0 whatever the other row is, which saves looking at it.
    const Mass mass = row.mass();
    const auto least = static_cast<Sum>(std::min(options_.min_overlap * mass.partials, 4e9));
    std::size_t kept = 0;
    for (const std::uint32_t index : std::span(touched, touched_count)) {
      const bool keep = sums[index] >= least;
      sums[index] &= -Sum{keep};
      touched[kept] = index;
      kept += std::size_t{keep};
    }
    for (const std::uint32_t index : std::span(touched, kept)) {
      const std::uint64_t sum = std::exchange(sums[index], 0);
      const RowId other = matrix_.changed[index];
      if (!may_merge(sum, mass, matrix_.rows[other].mass(), options_)) continue;
      scratch.found.push_back({other, static_cast<std::uint32_t>(
                                          std::min<std::uint64_t>(sum, Candidate::kHugeOverlap))});
    }
  }

  const ScoreMatrix& matrix_;
  MergeOptions options_;
  Ragged<Entry> columns_;
};

}  // namespace

std::unique_ptr<OverlapSolver> make_cpu_overlap_solver(const ScoreMatrix& matrix,
                                                       const MergeOptions& options,
                                                       const Context& context) {
  if (std::ranges::any_of(matrix.rows, &ScoreRow::is_merger)) {
    return std::make_unique<CpuOverlapSolver<ScoredEntry>>(matrix, options, context);
  }
  return std::make_unique<CpuOverlapSolver<PlainEntry>>(matrix, options, context);
}

}  // namespace pcma
