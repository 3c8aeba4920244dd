#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/fail.hpp"
#include "core/rows.hpp"
#include "io/input.hpp"

namespace pcma {

/// A line of a file, for messages.
struct Place {
  std::string_view file;
  std::uint64_t line = 0;

  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) const {
    pcma::fail(Fault::input, "{}:{}: {}", file, line,
               fmt::format(message, std::forward<Args>(args)...));
  }
};

/// Whole lines, each of which ends in "\n".
struct TextBlock {
  Buffer<char> bytes;
  std::uint64_t first_line = 0;

  std::string_view text() const { return {bytes.data(), bytes.size()}; }
};

/// Reads text as blocks of lines, for parsing in parallel, or a line at a time.
class TextReader {
 public:
  explicit TextReader(Input& input) : input_(input) {}

  const std::string& name() const { return input_.name(); }

  /// Returns false at the end.
  bool next_block(TextBlock& block);

  /// Without its line ending, and valid until the next call.
  std::optional<std::string_view> next_line();

  /// Of the line that `next_line` returned last.
  Place place() const { return {name(), current_.first_line - 1}; }

 private:
  Input& input_;
  std::string unfinished_line_;
  std::uint64_t next_line_number_ = 1;
  TextBlock current_;
  std::size_t taken_ = 0;
};

}  // namespace pcma
