#pragma once

#include "formats/parsed_graph.hpp"

namespace pcma {

/// The labels `first`, `first` + 1 and so on.
std::vector<std::string> numbered_labels(std::size_t count, std::size_t first);

/// Turns a matrix into a graph, with an edge for each entry that is not 0.
class MatrixBuilder {
 public:
  using Names = std::span<const std::string>;

  explicit MatrixBuilder(const ReadOptions& options) : sink_(options) {}

  /// NaN is a missing entry.
  void add(std::uint32_t row, std::uint32_t column, double value, const Place& place);

  /// Within the first `size` rows and columns.
  bool is_symmetric(std::size_t size = ~std::size_t{0}) const;
  bool has_empty_diagonal() const;

  /// A row and a column with one name are one vertex. A symmetric matrix has each edge once.
  ParsedGraph one_mode(Names rows, Names columns) &&;

  /// Rows and columns are different vertices, and get a side's letter if any names collide.
  ParsedGraph two_mode(Names rows, Names columns) &&;

  /// One of the two, by the shape alone. Each side is numbered from `first`.
  ParsedGraph numbered(std::size_t rows, std::size_t columns, std::size_t first) &&;

 private:
  struct Entry {
    std::uint32_t row;
    std::uint32_t column;
    double value;

    auto operator<=>(const Entry&) const = default;
  };

  /// Turns the entries' places into keys.
  void name_entries(Names rows, Names columns);
  ParsedGraph finish(Direction direction, double share);

  EdgeSink sink_;
  std::vector<Entry> entries_;
};

}  // namespace pcma
