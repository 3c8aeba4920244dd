#include "io/fields.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace pcma {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t'; }

template <class Number>
std::optional<Number> parse_all(std::string_view text) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
  return lower;
}

std::optional<double> parse_real(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  std::optional<double> value = parse_all<double>(text);
  if (!value && std::ranges::count(text, ',') == 1) {
    std::string with_point(text);
    with_point[text.find(',')] = '.';
    value = parse_all<double>(with_point);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool is_meant_as_real(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const char* const end = std::from_chars(text.data(), text.data() + text.size(), value).ptr;
  return parse_real(text) || (!text.empty() && end == text.data() + text.size());
}

std::optional<std::uint64_t> parse_whole(std::string_view text) {
  return parse_all<std::uint64_t>(text);
}

bool is_among(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::string_view next = words.substr(0, words.find(' '));
    if (next == word) return true;
    words.remove_prefix(std::min(next.size() + 1, words.size()));
  }
  return false;
}

bool is_comment(std::string_view line, std::string_view marks) {
  line = trim(line);
  return !line.empty() && marks.find(line.front()) != std::string_view::npos;
}

bool Fields::take_row(std::string_view& text, char separator) {
  cells_.clear();
  unescaped_.clear();
  lines_ = 1;
  const auto ends_cell = [&](char c) {
    return c == '\n' || (separator == kBlanks ? is_blank(c) : c == separator);
  };
  const auto skip_padding = [&] {
    while (!text.empty() && is_blank(text.front()) && (separator != '\t' || text.front() == ' '))
      text.remove_prefix(1);
  };
  std::size_t filled = 0;
  for (skip_padding(); !text.empty() && text.front() != '\n'; skip_padding()) {
    if (text.front() == quote_) {
      if (!take_quoted(text)) return false;
      if (separator != kBlanks) skip_padding();
      if (!text.empty() && !ends_cell(text.front())) return false;
    } else {
      const std::size_t length = std::ranges::find_if(text, ends_cell) - text.begin();
      cells_.push_back(trim(text.substr(0, length)));
      text.remove_prefix(length);
    }
    if (!cells_.back().empty()) filled = cells_.size();
    if (text.starts_with(separator)) text.remove_prefix(1);
  }
  if (!text.empty()) text.remove_prefix(1);
  for (const auto& [index, cell] : unescaped_) cells_[index] = cell;
  cells_.resize(filled);
  return true;
}

bool Fields::take_quoted(std::string_view& text) {
  std::size_t close = text.find(quote_, 1);
  while (close != std::string_view::npos && text.substr(close + 1).starts_with(quote_))
    close = text.find(quote_, close + 2);
  if (close == std::string_view::npos) return false;
  const std::string_view cell = text.substr(1, close - 1);
  text.remove_prefix(close + 1);
  lines_ += std::ranges::count(cell, '\n');
  if (cell.find(quote_) != std::string_view::npos) {
    std::string& plain = unescaped_.emplace_back(cells_.size(), "").second;
    for (std::size_t i = 0; i < cell.size(); i += cell[i] == quote_ ? 2 : 1) plain += cell[i];
  }
  cells_.push_back(cell);
  return true;
}

void append_cell(std::string_view label, std::string_view special, std::string& text) {
  const auto is_special = [&](char c) {
    return c == '\n' || c == '\r' || c == '"' || special.find(c) != std::string_view::npos;
  };
  const bool is_like_numbers = label.find(' ') != std::string_view::npos &&
                               label.find_first_not_of(" 0123456789") == std::string_view::npos;
  if (!label.empty() && trim(label) == label && !is_like_numbers && !is_comment(label, "#%{<*") &&
      std::ranges::none_of(label, is_special)) {
    text += label;
    return;
  }
  text += '"';
  for (const char c : label) text.append(c == '"' ? 2 : 1, c);
  text += '"';
}

bool is_formula(std::string_view label) {
  const std::size_t first = label.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(label[first]) != std::string_view::npos &&
         !parse_real(label);
}

}  // namespace pcma
