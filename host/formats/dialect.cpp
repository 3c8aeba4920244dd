#include "formats/dialect.hpp"

#include <algorithm>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "graph/labels.hpp"
#include "io/fields.hpp"
#include "io/text_reader.hpp"

namespace pcma {
namespace {

constexpr std::size_t kSampleRows = 300;
constexpr std::size_t kMaxTitleRows = 8;

using Rows = std::span<const SampleRow>;
using Names = std::initializer_list<std::string_view>;

std::string_view cell(const SampleRow& row, std::size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

bool is_numeric(std::string_view text) { return parse_real(text).has_value(); }

bool is_numeric(Rows rows, std::size_t column) {
  return !rows.empty() && std::ranges::all_of(rows, [&](const SampleRow& row) {
    return is_numeric(cell(row, column));
  });
}

/// "Source Node", "source_id" and "FromNodeId" as "source" and "from"; "node_1" and "id1" as "1".
std::string stem_of(std::string_view name) {
  std::string stem = lower_case(name);
  std::erase_if(stem, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
  const std::size_t length = stem.size();
  for (const std::string_view filler :
       {"node", "vertex", "user", "protein", "gene", "interactor", "name", "id"}) {
    if (const std::size_t at = stem.find(filler); at != std::string::npos)
      stem.erase(at, filler.size());
  }
  return stem.size() == 1 && length == 1 ? "" : stem;
}

std::optional<std::size_t> column_named(const SampleRow& row, Names names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(row.cells, name, stem_of);
    if (found != row.cells.end()) return found - row.cells.begin();
  }
  return std::nullopt;
}

/// The header that we write, which is one whatever the labels under it are.
bool is_own_header(std::string_view line) {
  return line == "source\ttarget" || line == "source,target" || line == "source\ttarget\tweight" ||
         line == "source,target,weight";
}

class Sniffer {
 public:
  Sniffer(std::string_view sample, const ReadOptions& options, std::string_view file)
      : options_(options),
        file_(file),
        has_own_header_(is_own_header(sample.substr(0, sample.find('\n')))) {
    dialect_.separator = choose_separator(sample, options);
    all_rows_ = sample_rows(sample, dialect_.separator, options.comments);
    rows_ = all_rows_;
  }

  Dialect run() && {
    if (!options_.columns.empty()) take_chosen_columns();
    if (rows_.empty()) return dialect_;
    if (options_.columns.empty() && options_.header != "no") find_known_header();
    if (header_ == nullptr) {
      skip_title();
      find_unknown_header();
    }
    if (!dialect_.weight) find_weight();
    if (options_.columns.empty()) inspect_other_columns();
    return dialect_;
  }

 private:
  Rows head() const { return rows_.first(std::min(rows_.size(), kMaxTitleRows)); }

  void skip_rows_before(const SampleRow& first) {
    if (const std::size_t count = &first - rows_.data(); count != 0) {
      const std::string_view title =
          *std::ranges::find_if_not(rows_.front().cells, &std::string::empty);
      dialect_.notes.push_back(
          advice("skipped {} above the table ({}); `header` no reads every line",
                 counted(count, "line"), excerpt(title)));
      rows_ = rows_.subspan(count);
      dialect_.first_line = first.line;
    }
  }

  void take_header(const SampleRow& header) {
    skip_rows_before(header);
    header_ = &header;
    rows_ = rows_.subspan(1);
    dialect_.first_line = rows_.empty() ? header.line + 1 : rows_.front().line;
  }

  void note_header() {
    dialect_.notes.push_back(
        advice("took line {} as a header, and the edges from {} and {}; `header` no and "
               "`columns` change that",
               header_->line, excerpt(cell(*header_, dialect_.source)),
               excerpt(cell(*header_, dialect_.target))));
  }

  void take_chosen_columns() {
    Fields wanted;
    if (!wanted.split(options_.columns, ',') || wanted.size() < 2 || wanted.size() > 3) {
      fail(Fault::usage, "`columns` takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT, not {}",
           excerpt(options_.columns));
    }
    std::vector<std::size_t> columns;
    for (const std::string_view name : wanted.all()) columns.push_back(find_column(name));
    if (columns[0] == columns[1]) fail(Fault::usage, "`columns` names one column for both ends");
    dialect_.source = columns[0];
    dialect_.target = columns[1];
    if (columns.size() == 3) dialect_.weight = columns[2];
  }

  std::size_t find_column(std::string_view name) {
    if (const auto number = parse_whole(name)) {
      if (*number == 0) fail(Fault::usage, "`columns` counts from 1");
      return *number - 1;
    }
    for (const SampleRow& row : header_ != nullptr ? Rows(header_, 1) : head()) {
      const auto found = std::ranges::find(row.cells, lower_case(name), lower_case);
      if (found == row.cells.end()) continue;
      if (header_ == nullptr) take_header(row);
      return found - row.cells.begin();
    }
    fail(Fault::input, "{}: no column is named {}; `columns` also takes numbers", file_,
         excerpt(name));
  }

  void find_known_header() {
    for (const SampleRow& row : head()) {
      const auto source = column_named(row, {"source", "from", "src", "start", "sender", "1", "a"});
      const auto target = column_named(
          row, {"target", "to", "dst", "dest", "destination", "end", "receiver", "2", "b"});
      const auto interaction = column_named(row, {"interaction"});
      if (source && target &&
          ((has_own_header_ && row.line == 1) ||
           (!recurs(row, *source) && !recurs(row, *target)))) {
        dialect_.source = *source;
        dialect_.target = *target;
      } else if (const auto both = column_named(row, {"shared"}); both && interaction) {
        dialect_.source = dialect_.target = *both;
        dialect_.interaction = interaction;
      } else {
        continue;
      }
      take_header(row);
      if (!has_own_header_) note_header();
      return;
    }
  }

  // Whether a cell is like the labels below it: one of them, or the same but for its digits.
  bool recurs(const SampleRow& row, std::size_t column) const {
    const auto letters = [](std::string_view text) {
      return text.substr(0, text.find_last_not_of("0123456789") + 1);
    };
    const std::string_view own = cell(row, column);
    const auto is_alike = [&](std::string_view other) {
      return other == own || (letters(own) != own && letters(other) == letters(own));
    };
    return std::ranges::any_of(rows_, [&](const SampleRow& other) {
      return &other != &row && std::ranges::any_of(other.cells, is_alike);
    });
  }

  // A title lacks an end, or has words where the table has numbers or fewer cells.
  void skip_title() {
    if (options_.header == "no") return;
    const Rows body = rows_.subspan(std::min(kMaxTitleRows, rows_.size() / 2));
    const auto has_ends = [&](const SampleRow& row) {
      return !cell(row, dialect_.source).empty() && !cell(row, dialect_.target).empty();
    };
    if (rows_.size() < 3 || !has_ends(body.front())) return;
    const std::size_t width = std::ranges::max(body, {}, [](const SampleRow& row) {
                                return row.cells.size();
                              }).cells.size();
    const SampleRow* first = rows_.data();
    for (const SampleRow* row = first; row != body.data(); ++row) {
      const bool is_wordy = row->cells.size() > width && dialect_.separator == kBlanks &&
                            !is_numeric(row->cells.back());
      const bool is_above_header =
          has_words_over_numbers(*row, body) && has_words_over_numbers(row[1], body);
      if (has_ends(*row) && !is_wordy && !is_above_header) break;
      first = row + 1;
    }
    // An unnamed first column, as R and pandas write, is an index.
    if (first != rows_.data() && first[-1].cells.size() > 2 && first[-1].cells[0].empty() &&
        options_.columns.empty()) {
      dialect_.source = 1;
      dialect_.target = 2;
      take_header(first[-1]);
      return note_header();
    }
    skip_rows_before(*first);
  }

  bool has_words_over_numbers(const SampleRow& row, Rows body) const {
    const auto at = [&](std::size_t column) {
      return !cell(row, column).empty() && !is_numeric(cell(row, column)) &&
             is_numeric(body, column);
    };
    return (at(dialect_.source) && at(dialect_.target)) ||
           (at(2) && !is_meant_as_real(cell(row, 2)) && !recurs(row, dialect_.source) &&
            !recurs(row, dialect_.target));
  }

  void find_unknown_header() {
    if (header_ != nullptr || options_.header == "no") return;
    const SampleRow& first = rows_.front();
    if (options_.header == "yes" || has_words_over_numbers(first, rows_.subspan(1))) {
      take_header(first);
      note_header();
    } else if (rows_.size() > 2 && !is_numeric(cell(first, dialect_.source)) &&
               !recurs(first, dialect_.source) && !recurs(first, dialect_.target)) {
      dialect_.notes.push_back(
          advice("took line {} ({}, {}) as an edge; if it names the columns, pass `header` yes",
                 first.line, excerpt(cell(first, dialect_.source)),
                 excerpt(cell(first, dialect_.target))));
    }
  }

  void find_weight() {
    const bool has_attributes = !rows_.empty() && cell(rows_.front(), 2).starts_with('{');
    if (!options_.weight_name.empty() && !has_attributes) {
      dialect_.weight = find_column(options_.weight_name);
      return;
    }
    if (!options_.columns.empty() && !options_.weighted) return;
    if (header_ != nullptr)
      dialect_.weight =
          column_named(*header_, {"weight", "edgeweight", "score", "combinedscore", "value"});
    if (dialect_.weight) return;
    if (dialect_.target == 1 && is_numeric(rows_, 2)) dialect_.weight = 2;
    if (!options_.weighted) return;
    // A bad weight is then an error at its line, and no reason to doubt the column.
    dialect_.weight = std::max(dialect_.source, dialect_.target) + 1;
    const bool is_last = std::ranges::all_of(
        rows_, [&](const SampleRow& row) { return row.cells.size() <= *dialect_.weight + 1; });
    if (!has_attributes && (!is_last || header_ != nullptr))
      dialect_.notes.push_back(
          advice("took the weights from column {}; `columns` changes that", *dialect_.weight + 1));
  }

  void inspect_other_columns() {
    if (rows_.empty()) return;
    const auto [narrowest, widest] =
        std::ranges::minmax(rows_, {}, [](const SampleRow& row) { return row.cells.size(); });
    const std::size_t width = widest.cells.size();
    const auto is_bit = [](std::string_view text) {
      return parse_real(text) == 0.0 || parse_real(text) == 1.0;
    };
    if (width >= 5 && std::ranges::all_of(rows_, [&](const SampleRow& row) {
          return row.cells.size() == width &&
                 std::all_of(row.cells.begin() + 1, row.cells.end(), is_bit);
        })) {
      Place{file_, rows_.front().line}.fail(
          "this looks like an adjacency matrix; save it as an edge list or Matrix Market, or pass "
          "`columns`");
    }
    if (dialect_.separator == kBlanks)
      dialect_.max_cells = std::max<std::size_t>(narrowest.cells.size(), 2);
    if (width > (dialect_.weight ? 3 : 2) && header_ == nullptr) {
      dialect_.notes.push_back(
          advice("took the edges from the first 2 of {} columns; `columns` changes that", width));
    }
  }

  const ReadOptions& options_;
  std::string_view file_;
  bool has_own_header_;
  std::vector<SampleRow> all_rows_;
  Rows rows_;  // What is left for the table's body.
  const SampleRow* header_ = nullptr;
  Dialect dialect_;
};

}  // namespace

std::vector<SampleRow> sample_rows(std::string_view sample, char separator,
                                   std::string_view comments) {
  std::vector<SampleRow> rows;
  Fields fields;
  for (std::uint64_t line = 1; !sample.empty() && rows.size() < kSampleRows; ++line) {
    std::string_view rest = sample;
    const std::string_view text = take_line(sample);
    if (is_comment(text, comments) || (line == 1 && text.starts_with("sep="))) continue;
    if (!fields.take_row(rest, separator)) {
      rows.push_back({line, {std::string(text)}, true});
      continue;
    }
    if (!fields.empty()) rows.push_back({line, {fields.all().begin(), fields.all().end()}});
    line += fields.lines() - 1;
    sample = rest;
  }
  return rows;
}

char choose_separator(std::string_view sample, const ReadOptions& options) {
  if (options.separator == "tab" || options.separator == "\\t") return '\t';
  if (options.separator == "space") return kBlanks;
  if (options.separator.size() == 1 && options.separator != "\"" && options.separator != "\n")
    return options.separator.front();
  if (options.separator != "auto")
    fail(Fault::usage, "`separator` takes tab, space or one character, not {}",
         excerpt(options.separator));
  if (sample.starts_with("sep=") && sample.substr(4).find('\n') == 1) return sample[4];

  if (is_own_header(sample.substr(0, sample.find('\n')))) return sample[6];
  const auto share = [&](char separator, auto passes) {
    const auto rows = sample_rows(sample, separator, options.comments);
    return static_cast<double>(std::ranges::count_if(rows, passes)) /
           std::max<double>(1, rows.size());
  };
  const auto splits = [](const SampleRow& row) { return row.cells.size() >= 2; };
  const auto has_two_ids = [](const SampleRow& row) {
    return parse_whole(cell(row, 0)) && parse_whole(cell(row, 1));
  };
  const auto has_two_words = [&](const SampleRow& row) {
    return splits(row) && (row.cells[0] + row.cells[1]).find_first_of(",;|") == std::string::npos;
  };
  if (share(kBlanks, has_two_ids) > 0.5 && share(kBlanks, has_two_words) > 0.5) return kBlanks;
  // Commas and semicolons may also stand in a weight or in attributes, past two plain words.
  const double plain = share(kBlanks, has_two_words);
  for (const char separator : {'\t', ';', ',', '|'}) {
    if (share(separator, splits) >= 0.5 && (separator == '\t' || plain < 1)) return separator;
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
  for (const char separator : {'\t', ';', ','}) {
    const auto split_rows = count_rows(separator, splits);
    if (split_rows == 0 || count_rows(separator, is_broken) > count_rows(kBlanks, is_broken))
      continue;
    if (separator == '\t' && count_rows(separator, is_broken) > count_rows(',', is_broken))
      continue;
    if (separator == '\t' || split_rows >= count_rows(kBlanks, splits)) return separator;
  }
  return kBlanks;
}

Dialect sniff_edge_list(std::string_view sample, const ReadOptions& options,
                        std::string_view file) {
  Dialect dialect = Sniffer(sample, options, file).run();
  if (sample.starts_with("sep="))
    dialect.first_line = std::max<std::uint64_t>(dialect.first_line, 2);
  return dialect;
}

}  // namespace pcma
