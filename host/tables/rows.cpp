#include "tables/rows.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "io/fields.hpp"
#include "io/text_reader.hpp"

namespace pcma {

void for_each_row(std::string_view sample, char separator, std::string_view comments,
                  const std::function<bool(const SampleRow&)>& visit) {
  Fields fields;
  SampleRow row;
  for (std::uint64_t line = 1; !sample.empty(); ++line) {
    std::string_view rest = sample;
    const std::string_view text = take_line(sample);
    if (is_comment(text, comments) || (line == 1 && text.starts_with("sep="))) continue;
    row.line = line;
    row.is_broken = !fields.take_row(rest, separator);
    if (row.is_broken) {
      row.cells.assign(1, std::string(text));
    } else {
      row.cells.assign(fields.all().begin(), fields.all().end());
      line += fields.lines() - 1;
      sample = rest;
    }
    if (row.width() != 0 && !visit(row)) return;
  }
}

std::vector<SampleRow> sample_rows(std::string_view sample, char separator,
                                   std::string_view comments) {
  std::vector<SampleRow> rows;
  for_each_row(sample, separator, comments, [&](const SampleRow& row) {
    rows.push_back(row);
    return rows.size() < kSampleRows;
  });
  return rows;
}

SampleRow comment_above(std::uint64_t line, std::string_view sample, char separator,
                        std::string_view comments) {
  std::string_view last;
  std::uint64_t last_line = 0;
  for (std::uint64_t number = 1; number < line; ++number) {
    const std::string_view text = trim(take_line(sample));
    if (!is_comment(text, comments) || text.size() == 1) continue;
    last = trim(text.substr(1));
    last_line = number;
  }
  Fields fields;
  if (!fields.split(last, separator)) return {};
  return {last_line, {fields.all().begin(), fields.all().end()}};
}

std::string name_column(std::size_t column, const SampleRow& header) {
  return header[column].empty() ? std::to_string(column + 1)
                                : fmt::format("{} {}", column + 1, excerpt(header[column]));
}

std::string column_argument(std::size_t column, const SampleRow& header) {
  const std::string name = lower_case(header[column]);
  const bool is_word =
      !name.empty() && !is_numeric(name) &&
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.") == std::string_view::npos;
  return is_word && std::ranges::count(header.cells, name, lower_case) == 1
             ? std::string(header[column])
             : std::to_string(column + 1);
}

std::size_t widest(SampleRows rows) {
  return rows.empty() ? 0 : std::ranges::max_element(rows, {}, &SampleRow::width)->width();
}

std::size_t narrowest(SampleRows rows) {
  return rows.empty() ? 0 : std::ranges::min_element(rows, {}, &SampleRow::width)->width();
}

bool is_numeric(std::string_view cell) { return parse_real(cell).has_value(); }

bool is_numeric_column(SampleRows rows, std::size_t column) {
  return !rows.empty() &&
         std::ranges::all_of(rows, [&](const SampleRow& row) { return is_numeric(row[column]); });
}

bool counts_from_zero(const SampleRow& row, std::size_t first) {
  for (std::size_t column = first; column < row.width(); ++column) {
    if (parse_whole(row[column]) != column - first) return false;
  }
  return row.width() > first;
}

}  // namespace pcma
