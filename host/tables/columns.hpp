#pragma once

#include <array>

#include "tables/rows.hpp"

namespace pcma {

/// The columns of an edge's source and target.
using Ends = std::array<std::size_t, 2>;

/// What a column holds. A cell stands as its hash.
struct Column {
  std::vector<std::size_t> cells;
  std::vector<std::size_t> values;  ///< The distinct ones that are not empty, sorted.
  std::size_t filled = 0;
  std::size_t numbers = 0;
  std::size_t measures = 0;  ///< Fractions, dates and times.
  bool rises = true;         ///< Each cell is a whole number above the one before.

  bool has_numbers() const { return 2 * numbers > filled; }
  bool has_measures() const { return 2 * measures > filled; }
  bool is_unique() const { return values.size() == cells.size(); }

  /// Whether it repeats a few values, as a kind of link or a year does.
  bool is_category() const;
};

/// The first columns of a table.
class Columns {
 public:
  explicit Columns(std::size_t count) : columns_(count) {}
  Columns(std::size_t count, SampleRows rows);

  void add(const SampleRow& row);

  /// After the last row.
  void finish();

  std::size_t size() const { return columns_.size(); }
  std::size_t rows() const { return columns_.front().cells.size(); }
  const Column& operator[](std::size_t column) const { return columns_[column]; }

  /// The values that both columns have, as a count and as a share of those that either has.
  std::size_t shared(Ends ends) const;
  double overlap(Ends ends) const;

  /// The rows with one value in both columns.
  std::size_t loops(Ends ends) const;

  /// Whether the second column is always below the first, as a tree's parents are. So it is in a
  /// sorted list after an index, but there the third is always above the second.
  bool lists_parents() const { return is_second_below_first_ && !is_third_above_second_; }

 private:
  std::vector<Column> columns_;
  std::vector<double> last_ = std::vector(columns_.size(), -1.0);
  bool is_second_below_first_ = true;
  bool is_third_above_second_ = true;
};

}  // namespace pcma
