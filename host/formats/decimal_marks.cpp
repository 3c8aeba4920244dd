#include "formats/decimal_marks.hpp"

#include <algorithm>

#include "core/advice.hpp"

namespace pcma {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::size_t kGroupDigits = 3;

}  // namespace

bool may_have_thousands(std::string_view number) {
  const std::size_t mark = number.find_first_not_of(kDigits);
  return mark >= 1 && mark <= kGroupDigits && number.front() != '0' &&
         (number[mark] == '.' || number[mark] == ',') && number.size() == mark + 1 + kGroupDigits &&
         number.find_last_not_of(kDigits) == mark;
}

std::optional<std::string> without_thousands(std::string_view number, char decimal) {
  const char thousands = decimal == '.' ? ',' : '.';
  std::string plain;
  for (std::size_t i = 0; i < number.size(); ++i) {
    if (number[i] != thousands) {
      plain += number[i];
    } else if (std::min(number.find_first_not_of(kDigits, i + 1), number.size()) !=
                   i + 1 + kGroupDigits ||
               number.find(decimal) < i) {
      return std::nullopt;
    }
  }
  return plain;
}

void DecimalMarks::see(std::string_view weight, std::uint64_t line) {
  const auto* const mark =
      std::ranges::find_if(weight, [](char c) { return c == '.' || c == ','; });
  if (mark == weight.end()) {
    has_unmarked_ = true;
    return;
  }
  std::uint64_t& first = *mark == '.' ? first_point_ : first_comma_;
  first = std::min(first, line);
  has_fraction_ = has_fraction_ || !may_have_thousands(weight);
}

void DecimalMarks::absorb(const DecimalMarks& other) {
  first_point_ = std::min(first_point_, other.first_point_);
  first_comma_ = std::min(first_comma_, other.first_comma_);
  has_unmarked_ = has_unmarked_ || other.has_unmarked_;
  has_fraction_ = has_fraction_ || other.has_fraction_;
}

void DecimalMarks::check(std::string_view file, bool is_table,
                         std::vector<std::string>& notes) const {
  const auto [first, last] = std::minmax(first_point_, first_comma_);
  if (last != kNoLine) {
    Place{file, last}.fail(
        "the weight on line {} has a point and that on line {} a comma; name the decimal mark with "
        "`decimal`, and the other sets off thousands",
        first_point_, first_comma_);
  }
  if (is_table && first != kNoLine && has_unmarked_ && !has_fraction_) {
    const bool is_point = first == first_point_;
    Place{file, first}.fail(
        "among whole numbers, this weight's {} may set off thousands; pass `decimal` '{}' if it "
        "does, or `decimal` '{}' if it is the decimal mark",
        is_point ? "point" : "comma", is_point ? ',' : '.', is_point ? '.' : ',');
  }
  if (first_comma_ != kNoLine) {
    notes.push_back(advice(
        "took the commas in weights, as on line {}, for decimal marks; `decimal` changes that",
        first_comma_));
  }
}

}  // namespace pcma
