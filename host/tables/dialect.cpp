#include "tables/dialect.hpp"

#include <algorithm>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "io/fields.hpp"
#include "tables/false_ends.hpp"
#include "tables/header.hpp"
#include "tables/names.hpp"
#include "tables/separator.hpp"
#include "tables/weights.hpp"

namespace pcma {
namespace {

bool is_attributes(std::string_view cell) { return cell == "{}" || cell.starts_with("{'"); }

class Sniffer {
 public:
  Sniffer(TextReader& text, const ReadOptions& options) : text_(text), options_(options) {
    dialect_.separator = choose_separator(text.sample(), options);
    all_rows_ = sample_rows(text.sample(), dialect_.separator, options.comments);
    rows_ = all_rows_;
    if (text.sample().starts_with("sep=")) dialect_.first_line = 2;
  }

  Dialect run() && {
    if (!options_.columns.empty()) take_chosen_columns();
    if (rows_.empty()) return std::move(dialect_);
    dialect_.has_attributes = std::ranges::any_of(body_of(rows_).front().cells, is_attributes);
    const bool is_header_chosen = has_header();
    const bool starts_with_edge = std::ranges::any_of(rows_.front().cells, is_attributes);
    if (!has_header() && options_.header != "no" && !starts_with_edge) find_header();
    if (!are_ends_known_) choose_ends();
    if (options_.columns.empty() && !dialect_.interaction)
      refuse_false_ends(rows_, names(), dialect_.ends, text_.name());
    if (!dialect_.weight) find_weight();
    if (options_.columns.empty()) inspect_other_columns();
    if (options_.columns.empty() && !options_.weighted && !options_.min_weight) inspect_zeros();
    if (options_.header == "auto" && (!has_header() || !are_ends_known_)) hold_first_row();
    if (!rows_.empty()) dialect_.first_row = rows_.front();
    dialect_.is_two_mode = is_two_mode();
    dialect_.has_float_ids = has_float_ids();
    if (has_header() && !is_header_chosen && !has_own_header(text_.sample())) note_header();
    return std::move(dialect_);
  }

 private:
  bool has_header() const { return dialect_.header.width() != 0; }
  SampleRows head() const { return rows_.first(std::min(rows_.size(), kMaxTitleRows)); }
  std::size_t source() const { return dialect_.ends[0]; }
  std::size_t target() const { return dialect_.ends[1]; }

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
    rows_ = rows_.subspan(1);
    dialect_.first_line = rows_.empty() ? header.line + 1 : rows_.front().line;
    dialect_.header = header;
    if (omits_row_names(header, rows_))
      dialect_.header.cells.emplace(dialect_.header.cells.begin());
  }

  void take_chosen_columns() {
    Fields wanted;
    if (!wanted.split(options_.columns, ',') || wanted.size() < 2 || wanted.size() > 3) {
      fail(Fault::usage, "`columns` takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT, not {}",
           excerpt(options_.columns));
    }
    dialect_.ends = {find_column(wanted[0]), find_column(wanted[1])};
    if (source() == target()) fail(Fault::usage, "`columns` names one column for both ends");
    if (wanted.size() == 3) dialect_.weight = find_column(wanted[2]);
    are_ends_known_ = true;
  }

  /// A name also shows which row is the header.
  std::size_t find_column(std::string_view name) {
    if (!has_header() && !parse_whole(name)) {
      const SampleRows rows = head();
      const auto found = std::ranges::find_if(
          rows, [&](const SampleRow& row) { return column_called(name, row).has_value(); });
      if (found != rows.end()) take_header(*found);
    }
    if (const auto column = column_called(name, names())) return *column;
    fail(Fault::input, "{}: no column is named {}; `columns` also takes numbers", text_.name(),
         excerpt(name));
  }

  /// The header, or else a comment that could be one.
  SampleRow names() const {
    if (has_header() || rows_.empty()) return dialect_.header;
    SampleRow comment =
        comment_above(rows_.front().line, text_.sample(), dialect_.separator, options_.comments);
    return comment.width() == widest(rows_) ? comment : SampleRow();
  }

  void find_header() {
    for (const SampleRow& row : head()) {
      if (take_known_header(row)) return;
    }
    skip_title();
    const SampleRow& first = rows_.front();
    // A header that shows without `columns` must also show with the columns that an error offers.
    if (options_.header == "yes" || starts_with_header(rows_, dialect_.ends) ||
        (dialect_.ends != kFirstTwo && starts_with_header(rows_, kFirstTwo))) {
      take_header(first);
    } else if (rows_.size() > 2 && !recurs(first, source(), rows_) &&
               (is_numeric(first[source()])
                    ? dialect_.separator == ',' && counts_from_zero(first, 0)
                    : !recurs(first, target(), rows_))) {
      dialect_.notes.push_back(
          advice("took line {} ({}, {}) as an edge; if it names the columns, pass `header` yes",
                 first.line, excerpt(first[source()]), excerpt(first[target()])));
    }
  }

  bool take_known_header(const SampleRow& row) {
    // Blanks cut "Source Node" in two, and then the names are not above their columns.
    if (dialect_.separator == kBlanks && &row != &rows_.back() &&
        row.width() > widest(body_of(rows_)) && rows_.size() > 2)
      return false;
    const auto ends = named_ends(row);
    const bool names_ends =
        ends && ((row.line == 1 && has_own_header(text_.sample())) ||
                 (!recurs(row, ends->front(), rows_) && !recurs(row, ends->back(), rows_)));
    if (!names_ends && !(column_named(row, {"shared"}) && column_named(row, {"interaction"})))
      return false;
    take_header(row);
    if (std::exchange(are_ends_known_, true)) return true;
    if (names_ends) {
      dialect_.ends = *named_ends(dialect_.header);
    } else {
      dialect_.ends.fill(*column_named(dialect_.header, {"shared"}));
      dialect_.interaction = column_named(dialect_.header, {"interaction"});
    }
    return true;
  }

  // A title lacks an end, has more words than the table has cells, is a sentence, or stands above a
  // header.
  void skip_title() {
    const SampleRows body = body_of(rows_);
    const std::size_t width = widest(body);
    const auto has_ends = [&](const SampleRow& row) {
      const bool heads_an_index = row[0].empty() && row.width() == width;
      return heads_an_index || (!row[source()].empty() && !row[target()].empty());
    };
    if (rows_.size() < 3 || !has_ends(body.front())) return;
    const SampleRow* first = rows_.data() + rows_set_apart(rows_);
    for (; first < body.data(); ++first) {
      const bool is_wordy = first->width() > width && dialect_.separator == kBlanks &&
                            (!is_numeric(first->cells.back()) || named_ends(*first));
      const bool is_above_header = has_words_over_numbers(*first, body, dialect_.ends) &&
                                   has_words_over_numbers(first[1], body, dialect_.ends);
      if (has_ends(*first) && !is_wordy && !is_above_header && !is_sentence(*first, body)) break;
    }
    skip_rows_before(*first);
  }

  /// Of the whole sample, less a first row that may be a line of counts.
  Columns body_columns(std::size_t width) const {
    const std::uint64_t first_line =
        rows_[rows_.size() > 1 && rows_[0].width() < rows_[1].width() ? 1 : 0].line;
    Columns columns(std::min(width, kMostWeighedColumns));
    for_each_row(text_.sample(), dialect_.separator, options_.comments, [&](const SampleRow& row) {
      if (row.line >= first_line) columns.add(row);
      return true;
    });
    columns.finish();
    return columns;
  }

  void choose_ends() {
    // Where blanks separate, the cells of a longer row are a remark or the halves of a label.
    const std::size_t width =
        dialect_.separator == kBlanks ? narrowest(body_of(rows_)) : widest(rows_);
    if (width < 3 || (dialect_.has_attributes && !has_header())) return;
    EndsVerdict verdict = weigh_ends(body_columns(width), names());
    // The start of a sorted list has few sources, which makes them look like something else.
    if (verdict.ends != kFirstTwo && !text_.is_all_sampled()) {
      text_.lengthen_sample();
      verdict = weigh_ends(body_columns(width), names());
    }
    const bool may_be_cut = dialect_.separator == kBlanks && width >= 4;
    if (may_be_cut && !has_header() && has_halved_labels(body_columns(4)))
      verdict = {{0, 2}, {{1, 3}}};
    if (verdict.rival)
      refuse_readings(verdict.ends, *verdict.rival,
                      may_be_cut ? ", or quote labels that hold spaces" : "");
    dialect_.ends = verdict.ends;
  }

  [[noreturn]] void refuse_readings(Ends one, Ends other, std::string_view more) const {
    const SampleRow& row = rows_.front();
    Place{text_.name(), row.line}.fail("two readings are likely; pass {}, or {}{}",
                                       offer_ends(one, row, names()),
                                       offer_ends(other, row, names()), more);
  }

  void find_weight() {
    if (!options_.weight_name.empty() && !dialect_.has_attributes) {
      dialect_.weight = find_column(options_.weight_name);
      return;
    }
    if (!options_.columns.empty() && !options_.weighted) return;
    const SampleRow header = names();
    dialect_.weight = find_weights(rows_, header, dialect_.ends);
    if (options_.count_repeats || (!options_.weighted && !options_.min_weight)) return;
    const std::size_t next = std::max(source(), target()) + 1;
    if (!dialect_.weight && !dialect_.has_attributes && holds_times_or_ids(next, rows_, header)) {
      Place{text_.name()}.fail(
          "column {} holds times or ids, and no weights; pass `count_repeats` to weigh each edge "
          "by "
          "its rows, or `weight_name` {} if they are weights",
          name_column(next, header), column_argument(next, header));
    }
    // A bad weight is then an error at its line, and no reason to doubt the column.
    if (!dialect_.weight && options_.weighted) dialect_.weight = next;
    if (dialect_.weight && !dialect_.has_attributes && widest(rows_) > 3)
      dialect_.notes.push_back(advice("took the weights from column {}; `weight_name` changes that",
                                      name_column(*dialect_.weight, header)));
  }

  std::size_t usual_width() const {
    if (dialect_.has_attributes && !has_header()) return 2;
    if (has_header() && dialect_.header[0].empty()) return dialect_.header.width();
    const bool may_count = is_like_counts(rows_.front()) && rows_.size() > 1;
    return std::max<std::size_t>(narrowest(rows_.subspan(may_count ? 1 : 0)), 2);
  }

  void inspect_other_columns() {
    if (rows_.empty()) return;
    const std::size_t width = widest(rows_);
    // Words after two numbers are a remark, and neither half a label nor a list of neighbours.
    const bool has_remarks = is_numeric_column(rows_, 0) && is_numeric_column(rows_, 1) &&
                             dialect_.ends == kFirstTwo && narrowest(rows_) > 2 &&
                             Columns(3, rows_)[2].numbers == 0 && !dialect_.has_attributes;
    if (dialect_.separator == kBlanks && !has_remarks) dialect_.max_cells = usual_width();
    if (!has_header() && !dialect_.has_attributes &&
        (dialect_.ends != kFirstTwo || width > (is_numeric_column(rows_, 2) ? 3 : 2))) {
      dialect_.notes.push_back(
          advice("took the edges from columns {} and {} of {}; `columns` changes that",
                 source() + 1, target() + 1, width));
    }
  }

  /// A matrix that R melts or pandas stacks has a row for every pair, and starts on its diagonal.
  void inspect_zeros() {
    const auto is_zero = [&](const SampleRow& row) {
      return parse_real(row[*dialect_.weight]) == 0.0;
    };
    if (!dialect_.weight || 2 * std::ranges::count_if(rows_, is_zero) <= std::ssize(rows_)) return;
    const SampleRow& first = rows_.front();
    if (has_header() && first[source()] == first[target()]) {
      Place{text_.name(), first.line}.fail(
          "two readings are likely; pass `weighted` if a weight of 0 means no edge, or `columns` "
          "{},{} if every row is one",
          source() + 1, target() + 1);
    }
    dialect_.notes.push_back(
        advice("most rows have the weight 0, and count as edges; `weighted` drops them"));
  }

  bool has_float_ids() const {
    const auto are_all = [&](std::size_t column, std::string_view ending) {
      return std::ranges::all_of(rows_, [&](const SampleRow& row) {
        return row[column].ends_with(ending) &&
               parse_whole(row[column].substr(0, row[column].size() - ending.size()));
      });
    };
    return !rows_.empty() && ((are_all(source(), "") && are_all(target(), ".0")) ||
                              (are_all(source(), ".0") && are_all(target(), "")));
  }

  bool is_two_mode() const {
    if (options_.format != "auto") return options_.format == "bipartite";
    const SampleRow header = names();
    const bool is_konect =
        line_marked(text_.sample(), "% bip ") != 0 || line_marked(text_.sample(), "%bip ") != 0;
    return is_konect || (name_two_modes(header[source()], header[target()]) &&
                         is_numeric_column(rows_, source()) && is_numeric_column(rows_, target()));
  }

  /// As "34 78" or "34 34 78".
  static bool is_like_counts(const SampleRow& row) {
    const auto is_whole = [](const std::string& cell) { return parse_whole(cell).has_value(); };
    return (row.width() == 2 || (row.width() == 3 && row[0] == row[1])) &&
           std::ranges::all_of(row.cells, is_whole);
  }

  void hold_first_row() {
    if (rows_.size() < 3 || !is_like_counts(rows_.front())) return;
    dialect_.held_row = rows_.front();
    rows_ = rows_.subspan(1);
    dialect_.first_line = rows_.front().line;
  }

  void note_header() {
    dialect_.notes.push_back(
        advice("took line {} as a header, and the edges from {} and {}; `header` no and "
               "`columns` change that",
               dialect_.header.line, excerpt(dialect_.header[source()]),
               excerpt(dialect_.header[target()])));
  }

  TextReader& text_;
  const ReadOptions& options_;
  std::vector<SampleRow> all_rows_;
  SampleRows rows_;  // What is left for the table's body.
  bool are_ends_known_ = false;
  Dialect dialect_;
};

}  // namespace

Dialect sniff_edge_list(TextReader& text, const ReadOptions& options) {
  return Sniffer(text, options).run();
}

std::optional<std::size_t> column_called(std::string_view name, const SampleRow& header) {
  if (const auto number = parse_whole(name)) {
    if (*number == 0) fail(Fault::usage, "columns count from 1");
    return *number - 1;
  }
  const auto found = std::ranges::find(header.cells, lower_case(name), lower_case);
  if (found == header.cells.end()) return std::nullopt;
  return found - header.cells.begin();
}

}  // namespace pcma
