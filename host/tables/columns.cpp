#include "tables/columns.hpp"

#include <algorithm>
#include <cmath>

#include "io/fields.hpp"

namespace pcma {
namespace {

/// As "2021-03-01 09:00" or "9:00:15".
bool is_moment(std::string_view cell) {
  const auto marks =
      std::ranges::count_if(cell, [](char c) { return c == '-' || c == '/' || c == ':'; });
  return marks >= 2 && cell.find_first_not_of("0123456789-/:.+ TZ") == std::string_view::npos;
}

}  // namespace

bool Column::is_category() const {
  constexpr std::size_t kFewKinds = 12;
  return 3 * values.size() <= cells.size() &&
         values.size() <= std::max(kFewKinds, cells.size() / 100);
}

Columns::Columns(std::size_t count, SampleRows rows) : columns_(count) {
  for (const SampleRow& row : rows) add(row);
  finish();
}

void Columns::add(const SampleRow& row) {
  for (std::size_t i = 0; i < size(); ++i) {
    Column& column = columns_[i];
    const std::optional<double> number = parse_real(row[i]);
    const bool is_whole = number && *number == std::floor(*number);
    column.cells.push_back(std::hash<std::string_view>()(row[i]));
    column.filled += row[i].empty() ? 0 : 1;
    column.numbers += number ? 1 : 0;
    column.measures += (number ? !is_whole : is_moment(row[i])) ? 1 : 0;
    column.rises = column.rises && is_whole && *number > last_[i];
    last_[i] = number.value_or(NAN);
  }
  is_second_below_first_ = is_second_below_first_ && last_[1] < last_[0];
  is_third_above_second_ = is_third_above_second_ && size() > 2 && last_[2] > last_[1];
}

void Columns::finish() {
  for (Column& column : columns_) {
    column.values = column.cells;
    std::erase(column.values, std::hash<std::string_view>()(""));
    std::ranges::sort(column.values);
    column.values.erase(std::ranges::unique(column.values).begin(), column.values.end());
  }
}

std::size_t Columns::shared(Ends ends) const {
  std::vector<std::size_t> both;
  std::ranges::set_intersection(columns_[ends[0]].values, columns_[ends[1]].values,
                                std::back_inserter(both));
  return both.size();
}

double Columns::overlap(Ends ends) const {
  const std::size_t both = shared(ends);
  const std::size_t either =
      columns_[ends[0]].values.size() + columns_[ends[1]].values.size() - both;
  return static_cast<double>(both) / std::max<double>(1, either);
}

std::size_t Columns::loops(Ends ends) const {
  std::size_t count = 0;
  for (std::size_t row = 0; row < rows(); ++row)
    count += columns_[ends[0]].cells[row] == columns_[ends[1]].cells[row] ? 1 : 0;
  return count;
}

}  // namespace pcma
