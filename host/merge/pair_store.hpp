#pragma once

#include <vector>

#include "core/prefetch.hpp"
#include "io/scratch_file.hpp"
#include "merge/matrix.hpp"

namespace pcma {

/// The candidate pairs of a few rows.
struct PairBlock {
  std::vector<RowId> rows;
  Ragged<CandidatePair> candidates;

  void add(RowId row, std::span<const CandidatePair> found) {
    if (found.empty()) return;
    rows.push_back(row);
    candidates.push_back(found);
  }

  /// Calls `visit(row, candidates)` for each row. It fetches the candidates' elements of `tables`,
  /// which are arrays by row, a little ahead.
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

/// Numbered blocks of pairs: in memory up to a budget, and on disk past it. Threads may work on
/// different blocks at once.
class PairStore {
 public:
  PairStore(std::size_t blocks, std::uint64_t most_bytes)
      : slots_(blocks), most_bytes_(most_bytes) {}

  std::size_t block_count() const { return slots_.size(); }
  std::uint64_t pair_count() const { return pair_count_; }
  std::uint64_t bytes_on_disk() const { return file_.size(); }

  void put(std::size_t index, PairBlock block);

  /// A block that is on disk is read into `spare`.
  const PairBlock& get(std::size_t index, PairBlock& spare) const;

  /// Frees a block that will not be asked for again.
  void release(std::size_t index) { slots_[index] = {}; }

 private:
  struct Slot {
    PairBlock block;
    std::size_t rows_on_disk = 0;
    std::uint64_t rows_place = 0;
    std::uint64_t offsets_place = 0;
    std::uint64_t values_place = 0;
  };

  std::vector<Slot> slots_;
  std::uint64_t most_bytes_;
  std::atomic<std::uint64_t> bytes_ = 0;
  std::atomic<std::uint64_t> pair_count_ = 0;
  ScratchFile file_;
};

}  // namespace pcma
