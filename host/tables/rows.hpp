#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

// The first rows of a table, from which its layout is worked out.

namespace pcma {

struct SampleRow {
  std::uint64_t line = 0;
  std::vector<std::string> cells;
  bool is_broken = false;  ///< Its quotes do not fit the separator, and it stands as one cell.

  std::size_t width() const { return cells.size(); }
  std::string_view operator[](std::size_t column) const {
    return column < width() ? std::string_view(cells[column]) : std::string_view();
  }
};

using SampleRows = std::span<const SampleRow>;

inline constexpr std::size_t kSampleRows = 300;
inline constexpr std::size_t kMaxTitleRows = 8;

/// Visits the rows of `sample` that are not blank or comments, until `visit` returns false.
void for_each_row(std::string_view sample, char separator, std::string_view comments,
                  const std::function<bool(const SampleRow&)>& visit);

/// The first `kSampleRows` of them.
std::vector<SampleRow> sample_rows(std::string_view sample, char separator,
                                   std::string_view comments);

/// The cells of the comment that stands last above `line`, which may be a header.
SampleRow comment_above(std::uint64_t line, std::string_view sample, char separator,
                        std::string_view comments);

/// The rows past any title or header.
inline SampleRows body_of(SampleRows rows) {
  return rows.subspan(std::min(kMaxTitleRows, rows.size() / 2));
}

/// For messages: its number from 1, and its name if it has one.
std::string name_column(std::size_t column, const SampleRow& header);

/// For advice: what a flag takes for the column.
std::string column_argument(std::size_t column, const SampleRow& header);

std::size_t widest(SampleRows rows);
std::size_t narrowest(SampleRows rows);

bool is_numeric(std::string_view cell);
bool is_numeric_column(SampleRows rows, std::size_t column);

/// Whether the cells from `first` on are 0, 1, 2…, as pandas heads columns that have no names.
bool counts_from_zero(const SampleRow& row, std::size_t first);

}  // namespace pcma
