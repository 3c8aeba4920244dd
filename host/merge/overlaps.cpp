// Gustavson's row-by-row product. Only the changed rows are indexed by vertex, since every pair
// that is sought has one of them, and each row is filtered as soon as it is summed.

#include "merge/overlaps.hpp"

#include <algorithm>

#include "merge/row_summer.hpp"

namespace pcma {
namespace {

template <class Entry>
class CpuOverlapSolver final : public OverlapSolver {
 public:
  CpuOverlapSolver(const ScoreMatrix& matrix, const Thresholds& options, const Context& context)
      : matrix_(matrix),
        options_(options),
        columns_(index_changed_rows<Entry>(matrix, context)),
        partners_(matrix.changed.size()),
        summers_(context) {
    for_each_index(context, partners_.size(), [&](std::size_t i) {
      const Mass mass = matrix.rows[matrix.changed[i]].mass();
      partners_[i] = {mass.weight, mass.partials, matrix.changed[i]};
    });
  }

  Ragged<CandidatePair> solve(Range rows, const Context& context) override {
    const std::size_t grain = even_grain(rows.size(), 128);
    std::vector<Ragged<CandidatePair>> parts(ceil_div(rows.size(), grain));
    for_chunks(context, rows.size(), grain, [&](const Chunk& chunk) {
      const auto& changed = matrix_.changed;
      RowSummer& summer = summers_.get(chunk, changed.size());
      Ragged<CandidatePair> part;
      auto next_changed = std::ranges::lower_bound(changed, rows.begin + chunk.begin);
      for (RowId a = rows.begin + chunk.begin; a < rows.begin + chunk.end; ++a) {
        const bool is_changed = next_changed != changed.end() && *next_changed == a;
        const std::size_t limit = is_changed ? next_changed++ - changed.begin() : changed.size();
        queue_after(a, summer.ahead);
        part.push_back(pair(matrix_.rows[a], limit, summer));
      }
      parts[chunk.index] = std::move(part);
    });
    return concatenate(context, std::move(parts));
  }

 private:
  /// All that judging a pair needs of a changed row, so that it costs one cache miss.
  struct Partner {
    std::uint64_t weight;
    std::uint32_t partials;
    RowId row;
  };

  // Past the cache, finding a column is one miss and reading it another.
  void queue_after(RowId row, PrefetchQueue& ahead) const {
    ahead.fetch_rest();
    constexpr std::size_t kCacheBytes = std::size_t{1} << 21;
    if (row + 2 >= matrix_.rows.size() ||
        columns_.values().size_bytes() + columns_.offsets().size_bytes() < kCacheBytes)
      return;
    const auto next = matrix_.rows[row + 1].members();
    const auto after_next = matrix_.rows[row + 2].members();
    ahead.restart(next.size() + after_next.size());
    for (const VertexId vertex : next) ahead.add(as_words(columns_[vertex]));
    for (const VertexId vertex : after_next) ahead.add(&columns_.offsets()[vertex]);
  }

  std::span<const CandidatePair> pair(const ScoreRow& row, std::uint32_t limit,
                                      RowSummer& summer) const {
    if (!can_pair(row, options_)) return {};
    // Most sums fall short of t_f0 whatever the other row is, which saves looking at it.
    const Mass mass = row.mass();
    const auto least =
        static_cast<std::uint64_t>(std::clamp(options_.min_overlap * mass.partials, 1.0, 4e9));
    std::vector<CandidatePair>& found = summer.sum(row, columns_, limit, least);
    for (const CandidatePair candidate : found) prefetch(&partners_[candidate.row]);
    std::size_t kept = 0;
    for (const auto [index, sum] : found) {
      const auto [weight, partials, other] = partners_[index];
      const std::uint64_t overlap =
          exact_overlap(row, matrix_.rows[other], found[kept] = {other, sum});
      kept += std::size_t{may_merge(overlap, mass, {weight, partials}, options_)};
    }
    return std::span(found).first(kept);
  }

  const ScoreMatrix& matrix_;
  Thresholds options_;
  Ragged<Entry> columns_;
  Buffer<Partner> partners_;
  PerWorker<RowSummer> summers_;
};

}  // namespace

std::unique_ptr<OverlapSolver> make_cpu_overlap_solver(const ScoreMatrix& matrix,
                                                       const Thresholds& options,
                                                       const Context& context) {
  const auto is_merger = [&](std::size_t row) { return matrix.rows[row].is_merger(); };
  if (count_where(context, matrix.rows.size(), is_merger) != 0) {
    return std::make_unique<CpuOverlapSolver<ScoredEntry>>(matrix, options, context);
  }
  return std::make_unique<CpuOverlapSolver<PlainEntry>>(matrix, options, context);
}

}  // namespace pcma
