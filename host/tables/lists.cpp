#include "tables/lists.hpp"

#include <algorithm>
#include <set>

#include "io/fields.hpp"
#include "tables/names.hpp"

namespace pcma {
namespace {

constexpr std::string_view kListMarks = " ,;|/";

// Names of two words are common.
constexpr std::size_t kLeastListed = 3;

// Columns past these are not searched, since each is tried against each.
constexpr std::size_t kMostListColumns = 24;

std::vector<std::string_view> items_of(std::string_view cell, char mark) {
  std::vector<std::string_view> items;
  while (!cell.empty()) {
    const std::string_view item = cell.substr(0, cell.find(mark));
    cell.remove_prefix(std::min(item.size() + 1, cell.size()));
    const std::size_t begin = item.find_first_not_of(" []{}'");
    if (begin != std::string_view::npos)
      items.push_back(item.substr(begin, item.find_last_not_of(" []{}'") + 1 - begin));
  }
  return items;
}

/// A column, with each cell cut at `mark`.
class Lists {
 public:
  Lists(SampleRows body, std::size_t column, char mark) : body_(body), column_(column) {
    for (const SampleRow& row : body) lengths_.push_back(items_of(row[column], mark).size());
  }

  bool have_mostly(std::size_t items) const {
    return 2 * std::ranges::count_if(lengths_, [&](auto length) { return length >= items; }) >
           std::ssize(lengths_);
  }

  bool are_distinct() const {
    std::set<std::string_view> cells;
    for (const SampleRow& row : body_) cells.insert(row[column_]);
    return 3 * cells.size() > 2 * body_.size();
  }

  bool are_counted_in(std::size_t other) const {
    const auto count = [&](const SampleRow& row) { return parse_whole(row[other]).value_or(0); };
    return std::ranges::equal(lengths_, body_, {}, {}, count);
  }

  bool vary_in_length() const {
    return std::set(lengths_.begin(), lengths_.end()).size() >= kLeastListed;
  }

 private:
  SampleRows body_;
  std::size_t column_;
  std::vector<std::size_t> lengths_;
};

}  // namespace

std::optional<std::size_t> column_of_members(SampleRows rows) {
  if (rows.size() < 2) return std::nullopt;
  const SampleRows body = rows.subspan(1);
  const std::size_t width = std::min(widest(body), kMostListColumns);
  for (std::size_t column = 0; column < width && width > 1; ++column) {
    for (const char mark : kListMarks) {
      const Lists lists(body, column, mark);
      if (!lists.have_mostly(2) || !lists.are_distinct()) continue;
      if (names_members(rows.front()[column]) && narrowest(rows) == widest(rows)) return column;
      for (std::size_t other = 0; other < width && lists.have_mostly(kLeastListed); ++other) {
        if (lists.are_counted_in(other)) return column;
      }
    }
  }
  return std::nullopt;
}

bool may_list_members(SampleRows rows) {
  if (rows.size() < 2 || narrowest(rows) != widest(rows)) return false;
  const auto has_lists = [&](std::size_t column, std::size_t items) {
    return std::ranges::any_of(kListMarks, [&](char mark) {
      const Lists lists(rows, column, mark);
      return lists.have_mostly(items) && lists.are_distinct();
    });
  };
  if (!Lists(rows, 0, ' ').are_distinct() || has_lists(0, kLeastListed)) return false;
  for (std::size_t column = 1; column < std::min(widest(rows), kMostListColumns); ++column) {
    if (has_lists(column, kLeastListed)) return true;
  }
  return false;
}

bool lists_neighbours(std::size_t column, std::size_t other, SampleRows body) {
  std::set<std::string_view> vertices;
  for (const SampleRow& row : body) vertices.insert(row[other]);
  return std::ranges::any_of(kListMarks, [&](char mark) {
    const Lists lists(body, column, mark);
    if (!lists.have_mostly(2)) return false;
    // A label may hold these, but then as many as the next label.
    if ((mark == ';' || mark == '|') && lists.vary_in_length()) return true;
    std::ptrdiff_t lead = 0;  // Of the items that are vertices, over those that are none.
    for (const SampleRow& row : body) {
      for (const std::string_view item : items_of(row[column], mark))
        lead += vertices.contains(item) && item != row[other] ? 1 : -1;
    }
    return lead > 0;
  });
}

}  // namespace pcma
