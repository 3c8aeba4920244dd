#pragma once

#include <optional>

#include "io/text_reader.hpp"
#include "pcma/io.hpp"
#include "tables/rows.hpp"

namespace pcma {

/// How a matrix in text is laid out.
struct MatrixLayout {
  char separator = ' ';
  std::uint64_t first_line = 1;  ///< Of the entries.
  std::size_t columns = 0;
  bool has_row_names = false;
  std::vector<std::string> column_names = {};

  /// Whether that is also the likely reading, and not a table of edges.
  bool is_likely = false;
};

/// Works that out from the sample of `text`, which it may lengthen.
MatrixLayout sniff_matrix(TextReader& text, const ReadOptions& options);

/// A number, or a truth value as 0 or 1. What is missing is 0.
std::optional<double> parse_entry(std::string_view cell);

}  // namespace pcma
