// A cover in rows of cells: a table, or a list on each line.

#include "core/text.hpp"
#include "covers/cover_table.hpp"
#include "covers/readers.hpp"
#include "covers/word_rows.hpp"
#include "covers/write_cover.hpp"
#include "io/fields.hpp"
#include "tables/separator.hpp"

namespace pcma {
namespace {

std::uint64_t parse_level(std::string_view text, const Place& place) {
  if (text.ends_with(".0")) text.remove_suffix(2);  // As pandas may save a whole number.
  const std::uint64_t level = parse_whole(text).value_or(0);
  if (level == 0) place.fail("expected a level from 1, found {}", excerpt(text));
  return level;
}

/// Visits each row from `first_line` on that is not blank or a comment.
void visit_rows(TextReader& text, char separator, std::string_view comments,
                std::uint64_t first_line,
                const std::function<void(const Fields&, const Place&)>& visit) {
  text.keep_quotes_whole();
  Fields fields;
  for (TextBlock block; text.next_block(block);) {
    text.decode(block);
    Place place{text.name(), block.first_line};
    for (std::string_view rest = block.text(); !rest.empty(); ++place.line) {
      if (place.line < first_line || is_comment(rest.substr(0, rest.find('\n')), comments) ||
          (place.line == 1 && rest.starts_with("sep="))) {
        take_line(rest);
        continue;
      }
      if (!fields.take_row(rest, separator))
        place.fail("a quoted cell is not closed where it should end");
      place.line += fields.lines() - 1;
      if (!fields.empty()) visit(fields, place);
    }
  }
}

LoadedLevels read_table(TextReader& text, char separator, const CoverTable& table, bool is_own,
                        const ReadOptions& options) {
  WordRows words;
  std::uint64_t unassigned = 0;
  visit_rows(text, separator, options.comments, table.first_line,
             [&](const Fields& row, const Place& place) {
               const std::array pair = {row[table.vertex], row[table.community]};
               if (pair[0].empty() && pair[1].empty()) return;
               if (pair[0].empty() || (pair[1].empty() && (is_own || table.header.width() == 0)))
                 place.fail("expected a vertex and its community");
               if (pair[1].empty() || (!is_own && pair[1] == "NA")) {
                 ++unassigned;
                 return;
               }
               words.add_row(pair);
               if (table.level) words.levels.push_back(parse_level(row[*table.level], place));
             });

  LoadedLevels loaded{arrange(words, "table")};
  if (!words.levels.empty() && std::ranges::max(words.levels) != loaded.levels.size())
    loaded.notes.push_back(fmt::format("the levels of {} have gaps up to {}, and are numbered anew",
                                       text.name(), std::ranges::max(words.levels)));
  if (!is_own && options.cover_columns.empty() && options.format == "auto" &&
      table.header.width() != 2) {
    loaded.notes.push_back(
        advice("took the vertices of {} from column {}, and their communities from column {}; "
               "`cover_columns` changes that",
               text.name(), name_column(table.vertex, table.header),
               name_column(table.community, table.header)));
  }
  if (unassigned != 0)
    loaded.notes.push_back(
        fmt::format("{} of {} without a community", counted(unassigned, "row"), text.name()));
  return loaded;
}

}  // namespace

LoadedLevels read_cover_rows(TextReader& text, const ReadOptions& options) {
  const std::string_view sample = text.sample();
  const bool is_own = sample.starts_with(kTableHeader) || sample.starts_with(kLevelTableHeader);
  const char separator = is_own ? ',' : choose_list_separator(sample, options);
  const auto rows = sample_rows(sample, separator, options.comments);
  const SampleRow comment =
      comment_above(rows.empty() ? 0 : rows.front().line, sample, separator, options.comments);
  if (const auto table = find_cover_table(rows, comment, options, text.name()))
    return read_table(text, separator, *table, is_own, options);

  // pandas saves lists under the numbers of their columns, and after those of their rows.
  const bool is_frame = options.format == "auto" && options.header != "no" && !rows.empty() &&
                        rows.front()[0].empty() && counts_from_zero(rows.front(), 1);
  const bool has_header = is_frame || (options.header == "yes" && !rows.empty());
  WordRows words;
  visit_rows(
      text, separator, options.comments, has_header ? rows.front().line + 1 : 1,
      [&](const Fields& row, const Place&) { words.add_row(row.all().subspan(is_frame ? 1 : 0)); });
  const std::string_view layout = options.format == "auto" ? guess_layout(words) : options.format;
  LoadedLevels loaded{arrange(words, layout)};
  if (options.format == "auto" && !describe_layout(layout).empty())
    loaded.notes.push_back(advice("took each line of {} as {}; `cover_format` changes that",
                                  text.name(), describe_layout(layout)));
  return loaded;
}

}  // namespace pcma
