#include "core/text.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

namespace pcma {

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(std::uint64_t number, std::string_view singular, std::string_view plural) {
  if (number == 1) return fmt::format("1 {}", singular);
  if (plural.empty()) return fmt::format("{} {}s", with_commas(number), singular);
  return fmt::format("{} {}", with_commas(number), plural);
}

std::string in_bytes(std::uint64_t bytes) {
  if (bytes < 1024) return counted(bytes, "byte");
  const int power = (static_cast<int>(std::bit_width(bytes)) - 1) / 10;
  return fmt::format("{:.1f} {}iB", std::ldexp(bytes, -10 * power), "KMGTPE"[power - 1]);
}

std::string in_quotes(std::string_view text) {
  std::string shown(1, '"');
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    shown += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return shown + '"';
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  constexpr std::size_t kLongestCharacter = 4;
  std::size_t end = kLongest;
  const auto is_inside_character = [&] { return (text[end] & 0xC0) == 0x80; };
  while (end < std::min(text.size(), kLongest + kLongestCharacter - 1) && is_inside_character())
    ++end;
  return in_quotes(end < text.size() ? std::string(text.substr(0, end)) + "..." : text);
}

}  // namespace pcma
