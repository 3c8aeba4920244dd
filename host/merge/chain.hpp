#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/local_ids.hpp"
#include "merge/matrix.hpp"

namespace pcma {

/// The paper's chain of best merger candidates, on one region at a time, reusing its memory.
class Chain {
 public:
  explicit Chain(const Thresholds& options) : options_(options) {}

  /// Makes the mergers among `rows` that no row outside them could forestall, and returns the rows
  /// that now hold them. `rivals` has each row's best pairing outside. It touches no other row.
  std::span<const RowId> run(std::span<const RowId> rows, std::span<const Pairing> rivals,
                             ScoreMatrix& matrix);

 private:
  /// A community of the region. It stands at the place of the first of its rows.
  struct Node {
    Mass mass;
    /// The f_s of the rivals of its rows, summed by w and by l.
    double rival_by_weight;
    double rival_by_partials;
    std::uint32_t next;  ///< A ring through its rows.
    bool is_waiting;     ///< It cannot merge before the next pass.
  };

  struct Entry {
    std::uint32_t index;
    std::uint32_t score;
  };

  void load(const ScoreMatrix& matrix);
  bool multiply_as_bits();
  void multiply();
  void follow(std::uint32_t start);
  std::optional<std::uint32_t> best_for(std::uint32_t a);
  bool beats_all_outside(std::uint32_t a, std::uint32_t b) const;
  void merge(std::uint32_t kept, std::uint32_t absorbed);
  void store(std::uint32_t a, ScoreMatrix& matrix);

  std::uint64_t* overlaps_of(std::uint32_t a) { return overlaps_.data() + a * rows_.size(); }
  Pairing pairing_of(std::uint32_t a, std::uint32_t b) const;

  Thresholds options_;
  std::span<const RowId> rows_;
  std::span<const Pairing> rivals_;

  LocalIds vertices_;
  std::vector<std::size_t> row_ends_;
  Buffer<Entry> by_row_;
  std::vector<std::size_t> column_starts_;
  std::vector<std::size_t> column_ends_;
  Buffer<Entry> by_column_;
  std::vector<std::uint64_t> bits_;
  Buffer<std::uint64_t> overlaps_;

  std::vector<Node> nodes_;
  std::vector<std::uint32_t> alive_;
  std::vector<std::uint32_t> chain_;
  Buffer<double> halves_;  // Of the f_s of each that is alive.

  std::vector<std::uint32_t> merged_scores_;  // By column. All 0 between calls of `store`.
  Buffer<ScoredVertex> members_;
  std::vector<RowId> mergers_;
};

}  // namespace pcma
