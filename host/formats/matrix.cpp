// An adjacency matrix in text, with or without the names of its rows and columns.

#include <set>

#include "core/text.hpp"
#include "formats/matrix_builder.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"
#include "tables/matrix_layout.hpp"

namespace pcma {
namespace {

using NameSet = std::set<std::string_view>;

NameSet distinct_names(std::span<const std::string> names, std::string_view file) {
  NameSet distinct;
  for (const std::string& name : names) {
    if (name.empty()) Place{file}.fail("a row or a column of the matrix has no name");
    if (!distinct.insert(name).second)
      Place{file}.fail("two rows or two columns of the matrix are named {}", excerpt(name));
  }
  return distinct;
}

ParsedGraph name_matrix(MatrixBuilder matrix, std::size_t row_count, std::vector<std::string> rows,
                        const MatrixLayout& layout, std::string_view file) {
  std::vector<std::string> columns = layout.column_names;
  const bool is_square = row_count == layout.columns;
  constexpr std::size_t kRowsForSymmetry = 5;  // Fewer may be symmetric by chance.
  if (row_count < layout.columns && row_count >= kRowsForSymmetry && matrix.has_empty_diagonal() &&
      matrix.is_symmetric(row_count))
    Place{file}.fail("the matrix has {} columns and ends after {} rows; it may be cut short",
                     layout.columns, row_count);
  constexpr std::size_t kColumnsForEdges = 8;
  if (row_count == 2 && rows.empty() && columns.empty() && layout.columns >= kColumnsForEdges)
    Place{file}.fail("two long rows could be the ends of edges; save them as two columns");
  if (rows.empty() && columns.empty())
    return std::move(matrix).numbered(row_count, layout.columns, 0);
  if (rows.empty()) rows = is_square ? columns : numbered_labels(row_count, 0);
  if (columns.empty()) columns = is_square ? rows : numbered_labels(layout.columns, 0);

  const NameSet row_names = distinct_names(rows, file);
  const NameSet column_names = distinct_names(columns, file);
  const bool are_words = !rows.empty() && !is_number(rows.front());
  if (row_names == column_names || (are_words && std::ranges::includes(column_names, row_names)))
    return std::move(matrix).one_mode(rows, columns);
  if (row_count == layout.columns + 1 && std::ranges::includes(row_names, column_names) &&
      are_words && !column_names.contains(rows.back()))
    Place{file}.fail("the last row, {}, has no column; delete it if it holds totals",
                     excerpt(rows.back()));
  // R spells the columns' names its own way, or makes them up.
  if (is_square && (matrix.is_symmetric() || matrix.has_empty_diagonal()))
    return std::move(matrix).one_mode(rows, rows);
  return std::move(matrix).two_mode(rows, columns);
}

}  // namespace

ParsedGraph read_matrix(TextReader& text, const ReadOptions& options) {
  const MatrixLayout layout = sniff_matrix(text, options);
  const std::size_t first = layout.has_row_names ? 1 : 0;
  MatrixBuilder matrix(options);
  std::vector<std::string> names;
  std::uint32_t row = 0;
  Fields fields;
  while (const auto line = text.next_line()) {
    const Place place = text.place();
    if (place.line < layout.first_line) continue;
    if (!fields.split(*line, layout.separator))
      place.fail("a quoted cell is not closed where it should end");
    // A row's name may start like a comment.
    const bool is_full = fields.size() == first + layout.columns;
    if (fields.empty() || (is_comment(*line, options.comments) && (!is_full || first == 0)))
      continue;
    if (fields.size() > first + layout.columns || (!is_full && layout.separator == kBlanks))
      place.fail("expected a row of {} entries, found {}", layout.columns, fields.size() - first);
    if (layout.has_row_names) names.emplace_back(fields[0]);
    for (std::size_t i = first; i < fields.size(); ++i) {
      const auto entry = parse_entry(fields[i]);
      if (!entry) place.fail("expected a number, found {}", excerpt(fields[i]));
      matrix.add(row, i - first, *entry, place);
    }
    ++row;
  }
  if (!layout.column_names.empty() && layout.column_names.size() != layout.columns)
    Place{text.name()}.fail("the matrix has {} columns and {} names for them", layout.columns,
                            layout.column_names.size());
  return name_matrix(std::move(matrix), row, std::move(names), layout, text.name());
}

}  // namespace pcma
