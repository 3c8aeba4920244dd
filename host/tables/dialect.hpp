#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/text_reader.hpp"
#include "pcma/io.hpp"
#include "tables/ends.hpp"

namespace pcma {

/// How a table of edges is laid out.
struct Dialect {
  char separator = ' ';
  std::uint64_t first_line = 1;  ///< What comes before is a title or a header.
  Ends ends = kFirstTwo;
  std::optional<std::size_t> weight;

  /// Cytoscape's tables name both ends in one cell, as "A (pp) B". This is the column of the "pp".
  std::optional<std::size_t> interaction;

  /// A longer row would be misread, if blanks separate cells and a label has one. 0 allows any.
  std::size_t max_cells = 0;

  /// Each row ends in NetworkX's attributes.
  bool has_attributes = false;

  /// One end is written as "4.0" and the other as "4", as pandas does after a missing value.
  bool has_float_ids = false;

  /// The two ends are different kinds of thing, even where their ids are the same.
  bool is_two_mode = false;

  /// A first row of numbers, which may count the vertices and the edges. Only the whole file tells,
  /// so it stands before `first_line`.
  std::optional<SampleRow> held_row;

  SampleRow header;     ///< Empty if there is none.
  SampleRow first_row;  ///< From `first_line`.
  std::vector<std::string> notes;
};

/// Works that out from the sample of `text`, which it may lengthen.
Dialect sniff_edge_list(TextReader& text, const ReadOptions& options);

/// The column that `name` stands for: a number from 1, or a cell of `header` in any case.
std::optional<std::size_t> column_called(std::string_view name, const SampleRow& header);

}  // namespace pcma
