#include "tables/header.hpp"

#include <algorithm>

#include "io/fields.hpp"
#include "tables/names.hpp"

namespace pcma {
namespace {

// Among fewer rows, any one may be odd.
constexpr std::size_t kRowsForAHabit = 8;

bool has_any(std::string_view cell, char first, char last) {
  return std::ranges::any_of(cell, [&](char c) { return c >= first && c <= last; });
}

/// Whether all labels below share a look that the two cells of `row` lack, as "P04637" under
/// "bait".
bool breaks_a_habit(const SampleRow& row, SampleRows body, Ends ends) {
  constexpr bool (*kLooks[])(std::string_view) = {
      [](std::string_view cell) { return has_any(cell, '0', '9'); },
      [](std::string_view cell) { return !has_any(cell, 'a', 'z'); },
      [](std::string_view cell) { return has_any(cell.substr(0, 1), 'A', 'Z'); }};
  return body.size() >= kRowsForAHabit && std::ranges::any_of(kLooks, [&](auto has_look) {
           return !has_look(row[ends[0]]) && !has_look(row[ends[1]]) &&
                  std::ranges::all_of(body, [&](const SampleRow& other) {
                    return has_look(other[ends[0]]) && has_look(other[ends[1]]);
                  });
         });
}

/// Whether `row` has a word of its own above a column that repeats a few.
bool heads_a_category(const SampleRow& row, SampleRows body) {
  if (body.size() < kRowsForAHabit || row.width() < 3) return false;
  const Columns columns(row.width(), body);
  for (std::size_t i = 1; i < row.width(); ++i) {
    if (columns[i].is_category() && !columns[i].has_numbers() && !row[i].empty() &&
        !recurs(row, i, body))
      return i != 1 || !recurs(row, 2, body);
  }
  return false;
}

/// "BRCA1" and "BRCA2" are twins too, and so are "a" and "b" in a graph of letters.
bool has_telling_twins(const SampleRow& row, SampleRows body) {
  const auto twins = twin_names(row);
  if (!twins) return false;
  const std::string_view name = trim(row[twins->front()]);
  if (name.size() > 2) return has_any(name, 'a', 'z') || name.find('_') != std::string_view::npos;
  const auto length = [&](const SampleRow& other) { return other[twins->front()].size(); };
  return length(std::ranges::max(body, {}, length)) > 2 ||
         length(std::ranges::min(body, {}, length)) > name.size();
}

/// pandas heads nameless columns 0, 1, 2…, which shows over words or fractions.
bool has_column_numbers(const SampleRow& row, SampleRows body) {
  if (!counts_from_zero(row, 0) || body.size() < 3 || row.width() != widest(body)) return false;
  const Columns columns(std::max<std::size_t>(row.width(), 2), body);
  return (columns[0].numbers == 0 && columns[1].numbers == 0) ||
         (body.size() >= kRowsForAHabit && columns[row.width() - 1].measures == body.size());
}

}  // namespace

bool recurs(const SampleRow& row, std::size_t column, SampleRows rows) {
  const auto letters = [](std::string_view text) {
    return text.substr(0, text.find_last_not_of("0123456789") + 1);
  };
  const std::string_view own = row[column];
  const auto is_alike = [&](std::string_view other) {
    return other == own ||
           (letters(own) != own && !letters(own).empty() && letters(other) == letters(own));
  };
  return std::ranges::any_of(rows, [&](const SampleRow& other) {
    return &other != &row && std::ranges::any_of(other.cells, is_alike);
  });
}

bool has_words_over_numbers(const SampleRow& row, SampleRows body, Ends ends) {
  const auto at = [&](std::size_t column) {
    return !row[column].empty() && !is_numeric(row[column]) && is_numeric_column(body, column);
  };
  if (at(ends[0]) && at(ends[1])) return true;
  if (at(ends[0]) || at(ends[1])) {
    // One word among numbers is a title such as "Friends 2024", or a heading beside words.
    const bool are_both_words = !is_numeric(row[ends[0]]) && !is_numeric(row[ends[1]]);
    if (body.size() >= (are_both_words ? 2 : kRowsForAHabit)) return true;
  }
  if (recurs(row, ends[0], body) || recurs(row, ends[1], body)) return false;
  for (std::size_t column = 2; column < row.width(); ++column) {
    if (at(column) && !is_meant_as_real(row[column]) && !is_among(row[column], "NA NULL None -"))
      return true;
  }
  return false;
}

bool is_sentence(const SampleRow& row, SampleRows body) {
  constexpr std::ptrdiff_t kSpacesInASentence = 3;
  const auto spaces = [](const SampleRow& own) {
    return std::ranges::count(own[0], ' ') + std::ranges::count(own[1], ' ');
  };
  return spaces(row) >= kSpacesInASentence && !twin_names(row) && !recurs(row, 0, body) &&
         !recurs(row, 1, body) && std::ranges::none_of(body, spaces);
}

std::size_t rows_set_apart(SampleRows rows) {
  const auto has_gap = [](const SampleRow& row, const SampleRow& next) {
    return next.line != row.line + 1;
  };
  const std::size_t count = std::ranges::adjacent_find(rows, has_gap) - rows.begin() + 1;
  if (count > kMaxTitleRows || count + kRowsForAHabit > rows.size()) return 0;
  const SampleRows rest = rows.subspan(count);
  const auto is_own = [&](const SampleRow& row) {
    return !row[0].empty() && !is_numeric(row[0]) && !recurs(row, 0, rest) &&
           !recurs(row, 1, rest) && !twin_names(row);
  };
  const bool is_apart = std::ranges::adjacent_find(rest, has_gap) == rest.end() &&
                        !recurs(rows[0], 1, rows) && !recurs(rows[0], 0, rows) &&
                        std::ranges::all_of(rows.first(count), is_own);
  return is_apart ? count : 0;
}

bool starts_with_header(SampleRows rows, Ends ends) {
  const SampleRow& first = rows.front();
  const SampleRows body = rows.subspan(1);
  if (body.empty()) return false;
  if ((first[0].empty() && !body.front()[0].empty()) || has_words_over_numbers(first, body, ends) ||
      has_column_numbers(first, body))
    return true;
  if (is_numeric(first[ends[0]]) || recurs(first, ends[0], body) || recurs(first, ends[1], body))
    return false;
  return has_telling_twins(first, body) || breaks_a_habit(first, body, ends) ||
         heads_a_category(first, body) || omits_row_names(first, body) ||
         (body.size() >= kRowsForAHabit && first.width() < narrowest(body));
}

bool omits_row_names(const SampleRow& header, SampleRows body) {
  if (header[0].empty() || body.empty() || narrowest(body) <= header.width()) return false;
  // A title may be far shorter, and so is a header over labels that blanks have cut.
  if (narrowest(body) > header.width() + 1 && !named_ends(header)) return false;
  const Columns columns(3, body);
  if (!columns[0].is_unique() || columns.lists_parents()) return false;
  if (columns[0].rises && !columns[1].has_numbers()) return true;
  if (columns[2].has_measures() && !columns[1].has_measures()) return false;
  // The sources of a ring or a path count up too.
  if (columns[0].rises && !columns[1].is_unique()) return true;
  return columns.overlap({1, 2}) >= columns.overlap({0, 1}) &&
         (columns[0].rises || columns.shared({1, 2}) != 0);
}

}  // namespace pcma
