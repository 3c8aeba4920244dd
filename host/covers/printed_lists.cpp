#include "covers/readers.hpp"
#include "covers/word_rows.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

struct PrintedList {
  std::string_view name;
  std::string_view items;
};

std::string_view unquoted(std::string_view text) {
  const bool is_quoted = text.size() > 1 && text.front() == text.back() &&
                         (text.front() == '"' || text.front() == '\'');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

std::optional<PrintedList> parse_printed(std::string_view line) {
  line = trim(line);
  const std::size_t open = line.find_first_of("[{");
  const std::size_t close = line.find_last_of("]}");
  if (open < close && close != std::string_view::npos &&
      line.find_first_not_of("\")", close + 1) == std::string_view::npos) {
    std::string_view name = line.substr(0, open);
    if (name.ends_with("frozenset(")) name = name.substr(0, name.rfind('f'));
    if (name.ends_with('"')) name.remove_suffix(1);
    const std::string_view items = line.substr(open + 1, close - open - 1);
    if ((!name.empty() && name.find_last_of(" \t,;:") != name.size() - 1) ||
        items.find_first_of("\t[{") != std::string_view::npos)
      return std::nullopt;
    name = name.substr(0, name.find_last_not_of(" \t,;:") + 1);
    if (name.find('\t') != std::string_view::npos) return std::nullopt;
    return PrintedList{unquoted(name), items};
  }
  const std::size_t colon = line.find(": ");
  const std::string_view name = line.substr(0, colon);
  if (colon == std::string_view::npos || name.empty() ||
      !parse_whole(name.substr(name.rfind(' ') + 1)) || name.find(' ') == std::string_view::npos ||
      line.find('\t') != std::string_view::npos)
    return std::nullopt;
  return PrintedList{name, line.substr(colon + 2)};
}

}  // namespace

// The first line may be a header.
bool has_printed_lists(std::string_view sample) {
  std::size_t lists = 0;
  for (bool is_first = true; !sample.empty(); is_first = false) {
    const std::string_view line = take_line(sample);
    if (parse_printed(line)) {
      ++lists;
    } else if (!is_first && !trim(line).empty()) {
      return false;
    }
  }
  return lists > 1;
}

LoadedLevels read_printed_lists(TextReader& text) {
  WordRows words;
  Fields doubly_quoted;
  Fields singly_quoted('\'');
  while (const auto line = text.next_line()) {
    const auto list = parse_printed(*line);
    if (!list && (text.place().line == 1 || trim(*line).empty())) continue;
    if (!list) text.place().fail("expected a list like those above");
    Fields& items = list->items.starts_with('"') ? doubly_quoted : singly_quoted;
    if (!items.split(list->items, list->items.find(',') != std::string_view::npos ? ',' : kBlanks))
      text.place().fail("a quoted member is not closed where it should end");
    std::vector<std::string> row = {list->name.empty() ? fmt::format("line {}", text.place().line)
                                                       : std::string(list->name)};
    row.insert(row.end(), items.all().begin(), items.all().end());
    if (row.size() > 1) words.add_row(row);
  }
  const std::string_view layout = guess_layout(words) == "memberships" ? "memberships" : "named";
  return {arrange(words, layout),
          1,
          {fmt::format("took each line of {} as {}", text.name(), describe_layout(layout))}};
}

}  // namespace pcma
