#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pcma/io.hpp"

// Works out how a table is laid out from its first lines.

namespace pcma {

struct SampleRow {
  std::uint64_t line;
  std::vector<std::string> cells;
  bool is_broken = false;  ///< Its quotes do not fit the separator, and it stands as one cell.
};

/// The first rows of `sample` that are not blank or comments.
std::vector<SampleRow> sample_rows(std::string_view sample, char separator,
                                   std::string_view comments);

/// The separator that `options` names, or else the one that splits most rows.
char choose_separator(std::string_view sample, const ReadOptions& options);

/// The same for lists, whose rows may have one cell or many.
char choose_list_separator(std::string_view sample, const ReadOptions& options);

struct Dialect {
  char separator = ' ';
  std::uint64_t first_line = 1;  ///< What comes before is a title or a header.
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;

  /// Cytoscape's tables name both ends in one cell, as "A (pp) B". This is the column of the "pp".
  std::optional<std::size_t> interaction;

  /// A longer row would be misread, if blanks separate cells and a label has one. 0 allows any.
  std::size_t max_cells = 0;

  std::vector<std::string> notes;
};

/// `file` is for messages.
Dialect sniff_edge_list(std::string_view sample, const ReadOptions& options, std::string_view file);

}  // namespace pcma
