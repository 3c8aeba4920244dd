#include "tables/separator.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "graph/labels.hpp"
#include "io/fields.hpp"
#include "io/text_reader.hpp"
#include "tables/names.hpp"

namespace pcma {
namespace {

// A separator that stands in at most one row of this many may be part of a label.
constexpr std::ptrdiff_t kRowsForAStray = 4;

double best_overlap(SampleRows rows) {
  const Columns columns(3, body_of(rows));
  return std::max(columns.overlap({0, 1}), columns.overlap({1, 2}));
}

/// For rows that start with two numbers when blanks split them. Tabs and spaces may both separate
/// cells, as in KONECT's files, or the spaces may belong to labels, notes and headings.
bool do_only_tabs_separate(SampleRows by_tabs, SampleRows by_blanks) {
  const auto lacks_an_end = [](const SampleRow& row) { return row[0].empty() || row[1].empty(); };
  if (std::ranges::any_of(body_of(by_tabs), lacks_an_end)) return false;
  const auto is_cut_by_blanks = [](const std::string& cell) {
    return cell.empty() || (cell.find(' ') != std::string::npos &&
                            cell.find_first_not_of(" 0123456789.e+-") != std::string::npos);
  };
  const bool has_words = std::ranges::any_of(by_tabs, [&](const SampleRow& row) {
    return !lacks_an_end(row) && std::ranges::any_of(row.cells, is_cut_by_blanks);
  });
  return has_words ? best_overlap(by_tabs) >= best_overlap(by_blanks)
                   : best_overlap(by_tabs) > best_overlap(by_blanks);
}

/// For words. In "ann bob\t4" the space is between the ends, and the tab before a weight.
bool do_spaces_separate_too(SampleRows by_tabs, SampleRows by_blanks) {
  constexpr double kLeastOverlap = 0.2;
  const SampleRows body = body_of(by_blanks);
  return narrowest(body) == widest(body) && is_numeric_column(body_of(by_tabs), 1) &&
         best_overlap(by_tabs) == 0 && Columns(2, body).overlap({0, 1}) >= kLeastOverlap;
}

/// NetworkX ends each line in its attributes, as "{}". Its labels may hold commas, as "(0, 1)"
/// does.
bool has_attributes_after_a_space(std::string_view sample) {
  const std::string_view line = take_line(sample);
  const std::size_t open = line.ends_with(" {}") ? line.size() - 3 : line.find(" {'");
  if (open == std::string_view::npos || open == 0 || !line.ends_with('}')) return false;
  return line.find('\t') == std::string_view::npos &&
         std::string_view(",;|").find(line[open - 1]) == std::string_view::npos;
}

/// The one that cuts every row into the same number of cells.
std::optional<char> table_separator(std::string_view sample, std::string_view comments) {
  for (const char separator : {';', ','}) {
    const auto rows = sample_rows(sample, separator, comments);
    if (!rows.empty() && widest(rows) > 1 && narrowest(rows) == widest(rows)) return separator;
  }
  return std::nullopt;
}

}  // namespace

char choose_separator(std::string_view sample, const ReadOptions& options) {
  if (options.separator == "tab" || options.separator == "\\t") return '\t';
  if (options.separator == "space") return kBlanks;
  if (options.separator.size() == 1 && options.separator != "\"" && options.separator != "\n")
    return options.separator.front();
  if (options.separator != "auto")
    fail(Fault::usage, "`separator` takes tab, space or one character, not {}",
         excerpt(options.separator));
  if (sample.starts_with("sep=") && sample.substr(4).find('\n') == 1) return sample[4];

  if (has_own_header(sample)) return sample[6];
  if (has_attributes_after_a_space(sample)) return kBlanks;
  const auto by_blanks = sample_rows(sample, kBlanks, options.comments);
  const auto share = [](SampleRows rows, auto passes) {
    return static_cast<double>(std::ranges::count_if(rows, passes)) /
           std::max<double>(1, rows.size());
  };
  const auto splits = [](const SampleRow& row) { return row.cells.size() >= 2; };
  const auto has_two_ids = [](const SampleRow& row) {
    return parse_whole(row[0]) && parse_whole(row[1]);
  };
  const auto has_two_words = [&](const SampleRow& row) {
    return splits(row) && (row.cells[0] + row.cells[1]).find_first_of(",;|") == std::string::npos;
  };
  // Commas and semicolons may also stand in a weight or in attributes, past two plain words.
  const double plain = share(by_blanks, has_two_words);
  const auto by_tabs = sample_rows(sample, '\t', options.comments);
  if (share(by_blanks, has_two_ids) > 0.5 && plain > 0.5)
    return do_only_tabs_separate(by_tabs, by_blanks) ? '\t' : kBlanks;
  if (share(by_tabs, splits) >= 0.5)
    return do_spaces_separate_too(by_tabs, by_blanks) ? kBlanks : '\t';
  if (plain == 1) return kBlanks;
  // One that splits every row goes before one that only stands in many cells.
  for (const double least : {1.0, 0.5}) {
    for (const char separator : {';', ',', '|'}) {
      if (share(sample_rows(sample, separator, options.comments), splits) >= least)
        return separator;
    }
  }
  return kBlanks;
}

char choose_list_separator(std::string_view sample, const ReadOptions& options) {
  if (options.separator != "auto" || sample.starts_with("sep="))
    return choose_separator(sample, options);
  const auto count_rows = [&](char separator, auto passes) {
    return std::ranges::count_if(sample_rows(sample, separator, options.comments), passes);
  };
  const auto splits = [](const SampleRow& row) { return row.cells.size() > 1; };
  const auto is_broken = [](const SampleRow& row) { return row.is_broken; };
  const auto has_words = [](const SampleRow& row) {
    return !std::ranges::all_of(row.cells, is_number);
  };
  if (count_rows(kBlanks, has_words) == 0) return kBlanks;
  const auto table = table_separator(sample, options.comments);
  for (const char separator : {'\t', ';', ','}) {
    const auto split_rows = count_rows(separator, splits);
    if (split_rows == 0 || count_rows(separator, is_broken) > count_rows(kBlanks, is_broken))
      continue;
    // A stray one in a few cells does not undo a table.
    if (table && table != separator && kRowsForAStray * split_rows <= count_rows(*table, splits))
      continue;
    if (separator == '\t' && count_rows(separator, is_broken) > count_rows(',', is_broken))
      continue;
    if (separator == '\t' || split_rows >= count_rows(kBlanks, splits)) return separator;
  }
  return kBlanks;
}

}  // namespace pcma
