#include "tables/matrix_layout.hpp"

#include <algorithm>
#include <set>

#include "io/fields.hpp"
#include "tables/names.hpp"
#include "tables/separator.hpp"

namespace pcma {
namespace {

// Tables of edges are often narrower than this, and hardly ever wider than that with numbers alone.
constexpr std::size_t kWide = 5;
constexpr std::size_t kVeryWide = 8;

bool has_only_entries(const SampleRow& row, std::size_t first) {
  return std::all_of(row.cells.begin() + std::min(first, row.width()), row.cells.end(),
                     [](const std::string& cell) { return parse_entry(cell).has_value(); });
}

bool are_distinct(const SampleRow& row) {
  return std::set(row.cells.begin(), row.cells.end()).size() == row.width();
}

class MatrixSniffer {
 public:
  MatrixSniffer(SampleRows rows, bool is_all, const ReadOptions& options)
      : rows_(rows), is_all_(is_all), options_(options) {}

  MatrixLayout run(char separator) {
    take_head();
    MatrixLayout layout{separator, rows_.front().line};
    layout.has_row_names = has_row_names_ = has_row_names();
    const bool has_corner = has_row_names_ && header_.width() >= widest(rows_) &&
                            (header_[0].empty() || header_[0] != rows_.front()[0]);
    if (header_.width() != 0)
      layout.column_names.assign(header_.cells.begin() + (has_corner ? 1 : 0), header_.cells.end());
    layout.columns = columns_ = std::max(layout.column_names.size(), widest(rows_) - first());
    layout.is_likely = is_likely(layout.column_names);
    return layout;
  }

 private:
  std::size_t first() const { return has_row_names_ ? 1 : 0; }

  /// Drops a title, and keeps the row under it if that names the columns.
  void take_head() {
    const SampleRows body = body_of(rows_);
    const std::size_t width = widest(body);
    const bool has_words = !std::ranges::all_of(body, [](auto& row) { return is_numeric(row[0]); });
    const auto is_head = [&](const SampleRow& row) {
      return !has_only_entries(row, has_words ? 1 : 0) || row[0].empty() ||
             (row.width() < width && narrowest(body) == width) ||
             (width >= 3 && counts_from_zero(row, 0) && (!is_all_ || rows_.size() > width)) ||
             (width >= kVeryWide && are_distinct(row) && !are_distinct(body.front()) &&
              !has_words && (!is_all_ || rows_.size() == width + 1));
    };
    if (options_.header == "no") return;
    while (rows_.data() != body.data() && is_head(rows_.front())) take_header();
    if (options_.header == "yes" && header_.width() == 0 && rows_.size() > 1) take_header();
    if (header_.width() + 1 < width || header_.width() < 2) header_ = {};
  }

  void take_header() {
    header_ = rows_.front();
    rows_ = rows_.subspan(1);
  }

  bool has_row_names() const {
    if (header_.width() != 0 && (header_[0].empty() || header_.width() < widest(rows_)))
      return true;
    if (!std::ranges::all_of(rows_, [](auto& row) { return parse_entry(row[0]).has_value(); }))
      return true;
    // Numbers that count up name the rows, if there is a column too many for a square.
    return widest(rows_) >= kWide && Columns(2, rows_)[0].rises &&
           (!is_all_ || widest(rows_) == rows_.size() + 1);
  }

  double entry(std::size_t row, std::size_t column) const {
    return parse_entry(rows_[row][first() + column]).value_or(0);
  }

  /// The share of the rows whose entry in `column` passes.
  double share(std::size_t column, auto passes) const {
    double count = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row)
      count += passes(entry(row, column)) ? 1 : 0;
    return count / static_cast<double>(rows_.size());
  }

  bool is_likely(std::span<const std::string> names) const {
    const auto is_row = [&](const SampleRow& row) { return has_only_entries(row, first()); };
    if (rows_.size() < 2 || !std::ranges::all_of(rows_, is_row)) return false;
    std::set<std::string_view> row_names;
    for (const SampleRow& row : rows_) row_names.insert(row[0]);
    if (has_row_names_ && row_names.size() < rows_.size()) return false;

    const bool may_be_square = is_all_ ? rows_.size() == columns_ : rows_.size() <= columns_;
    const std::set<std::string_view> column_names(names.begin(), names.end());
    if (may_be_square && has_row_names_ && std::ranges::includes(column_names, row_names) &&
        (columns_ > 3 || !counts_from_zero(header_, 1) || is_symmetric()))
      return true;
    if (columns_ < 3 || (named_ends(header_) && !may_be_square) || narrowest(rows_) < widest(rows_))
      return false;
    if (may_be_square) {
      const int signs = (has_empty_diagonal() ? 1 : 0) + (is_symmetric() ? 1 : 0);
      if (signs >= (columns_ > 3 ? 1 : 2) || (columns_ >= kVeryWide && !lists_neighbours()))
        return true;
    }

    // In a table of edges the first two columns of numbers hold ids, which are whole and vary.
    const auto lacks_ids = [&](std::size_t column) {
      return share(column, [](double entry) { return entry <= 1 || entry != std::floor(entry); }) >=
             0.5;
    };
    return columns_ >= (has_row_names_ && !names.empty() ? kWide - 1 : kWide) &&
           !named_ends(header_) && lacks_ids(0) && lacks_ids(1);
  }

  /// Whether the first row ascends, as in the adjacency list of a clique.
  bool lists_neighbours() const {
    for (std::size_t column = 1; column < columns_; ++column) {
      if (entry(0, column) <= entry(0, column - 1)) return false;
    }
    return true;
  }

  bool has_empty_diagonal() const {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (entry(row, row) != 0) return false;
    }
    return true;
  }

  bool is_symmetric() const {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      for (std::size_t column = 0; column < row; ++column) {
        if (entry(row, column) != entry(column, row)) return false;
      }
    }
    return true;
  }

  SampleRows rows_;
  bool is_all_;
  const ReadOptions& options_;
  SampleRow header_;
  bool has_row_names_ = false;
  std::size_t columns_ = 0;
};

}  // namespace

MatrixLayout sniff_matrix(TextReader& text, const ReadOptions& options) {
  if (std::ranges::count(text.sample(), '\n') < std::ptrdiff_t{2 * kMaxTitleRows})
    text.lengthen_sample();
  const char separator = choose_separator(text.sample(), options);
  auto rows = sample_rows(text.sample(), separator, options.comments);
  if (rows.empty()) return {separator};
  // If a column's name starts like a comment, so does a row's.
  const std::vector<std::string> names = rows.front().cells;
  const auto is_marked = [&](std::string_view cell) { return is_comment(cell, options.comments); };
  if (std::ranges::any_of(names, is_marked)) {
    rows = sample_rows(text.sample(), separator, "");
    std::erase_if(rows, [&](const SampleRow& row) {
      return is_marked(row[0]) && std::ranges::count(names, row[0]) == 0;
    });
    if (rows.empty()) return {separator};
  }
  const bool is_all = text.is_all_sampled() && rows.size() < kSampleRows;
  return MatrixSniffer(rows, is_all, options).run(separator);
}

std::optional<double> parse_entry(std::string_view cell) {
  if (const auto number = parse_real(cell)) return number;
  const std::string word = lower_case(cell);
  if (word == "true") return 1;
  return word.empty() || is_among(word, "false na nan - .") ? std::optional(0.0) : std::nullopt;
}

}  // namespace pcma
