#pragma once

#include <string_view>
#include <vector>

#include "core/prefetch.hpp"
#include "detect/backend.hpp"

namespace pcma {

/// Pairs of rows that pass t_fs and t_f0, each once and with its exact overlap.
class CandidatePairs {
 public:
  /// All such pairs in which a row has changed, or each row's best if they are more than `most`.
  CandidatePairs(const ScoreMatrix& matrix, OverlapSolver& solver, std::size_t most,
                 std::string_view stage, const Context& context);

  bool is_complete() const { return most_a_row_ == kAll; }

  /// Hands the pairs of rows that have merged on to their mergers, and keeps those that still pass.
  /// `is_new` marks the mergers that were made since the pairs were measured.
  void follow_mergers(const ScoreMatrix& matrix, std::span<const std::uint8_t> is_new,
                      const Thresholds& options, const Context& context);

  bool empty() const { return blocks_.empty(); }

  /// Calls `visit(row, candidates)` for each row that has pairs under it, from several threads. It
  /// fetches the candidates' elements of `tables`, which are arrays by row, a little ahead.
  template <class Visit>
  void for_each(const Context& context, Visit visit, const auto&... tables) const {
    for_chunks(context, blocks_.size(), 1,
               [&](const Chunk& chunk) { blocks_[chunk.index].for_each(visit, tables...); });
  }

 private:
  struct Block {
    std::vector<RowId> rows;
    Ragged<Candidate> candidates;

    void add(RowId row, std::span<const Candidate> found);

    template <class Visit>
    void for_each(const Visit& visit, const auto&... tables) const {
      const auto all = candidates.values();
      for (std::size_t i = 0, ahead = 0; i < rows.size(); ++i) {
        for (const auto end = std::min(all.size(), candidates.offsets()[i + 1] + 8); ahead < end;
             ++ahead) {
          (prefetch(&tables[all[ahead].row]), ...);
        }
        visit(rows[i], candidates[i]);
      }
    }
  };

  static constexpr std::size_t kAll = ~std::size_t{0};

  void add_tile(const ScoreMatrix& matrix, Range rows, Ragged<Candidate> tile,
                const Context& context);
  void keep_fewer(const ScoreMatrix& matrix, const Context& context);
  std::size_t size() const;
  Ragged<Candidate> regroup(const ScoreMatrix& matrix, const Context& context);
  void drop_empty_blocks();

  std::vector<Block> blocks_;
  std::size_t most_a_row_ = kAll;
};

}  // namespace pcma
