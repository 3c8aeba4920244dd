#pragma once

#include <memory>
#include <string_view>

#include "merge/pair_store.hpp"
#include "merge/seam.hpp"

namespace pcma {

/// Pairs of rows that pass t_fs and t_f0, each once and with its exact overlap.
class CandidatePairs {
 public:
  /// All such pairs in which a row has changed. They and the work on them take about `most_bytes`
  /// of memory at most, which never changes a result.
  CandidatePairs(const ScoreMatrix& matrix, OverlapSolver& solver, std::uint64_t most_bytes,
                 std::string_view stage, const Context& context);

  /// Hands the pairs of rows that have merged on to their mergers, and keeps those that still pass.
  /// `is_new` marks the mergers that were made since the pairs were measured.
  void follow_mergers(const ScoreMatrix& matrix, std::span<const std::uint8_t> is_new,
                      const Thresholds& options, const Context& context);

  bool empty() const { return store_->pair_count() == 0; }
  std::uint64_t bytes_on_disk() const { return store_->bytes_on_disk(); }

  /// `PairBlock::for_each` on every block, from several threads.
  template <class Visit>
  void for_each(const Context& context, Visit visit, const auto&... tables) const {
    for_chunks(context, store_->block_count(), 1, [&](const Chunk& chunk) {
      PairBlock spare;
      store_->get(chunk.index, spare).for_each(visit, tables...);
    });
  }

 private:
  std::unique_ptr<PairStore> make_store(const ScoreMatrix& matrix) const;
  Ragged<CandidatePair> regroup(const ScoreMatrix& matrix, std::size_t sweep, std::size_t sweeps,
                                const Context& context);

  std::uint64_t most_bytes_;
  std::unique_ptr<PairStore> store_;
};

}  // namespace pcma
