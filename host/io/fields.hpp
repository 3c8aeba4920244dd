#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcma {

/// As a separator, any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

/// As a quote, it makes quotes mean nothing, since no line holds it.
inline constexpr char kNoQuote = '\0';

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

/// A number, with a decimal point or comma.
std::optional<double> parse_real(std::string_view text);

/// Also true of "nan", "inf" and "1e999".
bool is_meant_as_real(std::string_view text);
std::optional<std::uint64_t> parse_whole(std::string_view text);

/// Whether `word` is among `words`, which spaces separate.
bool is_among(std::string_view word, std::string_view words);

bool is_comment(std::string_view line, std::string_view marks);

/// Splits rows into cells, reusing its memory.
///
/// A cell in double quotes may hold anything, with "" for a quote. Other cells lose the blanks
/// around them. Empty cells at the end of a row are left out.
class Fields {
 public:
  explicit Fields(char quote = '"') : quote_(quote) {}

  /// Takes one row off `text`. Returns false if a quote is not closed where a cell ends.
  bool take_row(std::string_view& text, char separator);

  /// The cells of `line`, until the next call.
  bool split(std::string_view line, char separator) { return take_row(line, separator); }

  std::size_t size() const { return cells_.size(); }
  bool empty() const { return cells_.empty(); }
  std::string_view operator[](std::size_t i) const {
    return i < size() ? cells_[i] : std::string_view();
  }
  std::span<const std::string_view> all() const { return cells_; }

  /// How many lines the row took.
  std::size_t lines() const { return lines_; }

 private:
  bool take_quoted(std::string_view& text);

  char quote_;
  std::vector<std::string_view> cells_;
  std::vector<std::pair<std::size_t, std::string>> unescaped_;
  std::size_t lines_ = 0;
};

/// Appends `label`, in quotes if it is empty, could be taken for a comment or for numbers, or holds
/// any of `special`, a line break or outer blanks.
void append_cell(std::string_view label, std::string_view special, std::string& text);

/// Whether a spreadsheet would run `label` as a formula.
bool is_formula(std::string_view label);

}  // namespace pcma
