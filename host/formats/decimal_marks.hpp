#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/text_reader.hpp"

namespace pcma {

inline constexpr std::uint64_t kNoLine = ~std::uint64_t{0};

/// Whether `number` is like "2.250" or "2,250", whose mark may set off thousands.
bool may_have_thousands(std::string_view number);

/// `number` without the marks between its thousands, if its decimal mark is `decimal`. Nothing, if
/// one stands where it cannot.
std::optional<std::string> without_thousands(std::string_view number, char decimal);

/// What the points and commas in a file's weights mean. "1,200" is 1.2 in some countries.
class DecimalMarks {
 public:
  void see(std::string_view weight, std::uint64_t line);
  void absorb(const DecimalMarks& other);

  /// Throws if the marks can be read in two ways. Formats other than tables have no thousands.
  void check(std::string_view file, bool is_table, std::vector<std::string>& notes) const;

 private:
  std::uint64_t first_point_ = kNoLine;
  std::uint64_t first_comma_ = kNoLine;
  bool has_unmarked_ = false;
  bool has_fraction_ = false;  // A mark that cannot set off thousands.
};

}  // namespace pcma
