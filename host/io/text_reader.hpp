#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/fail.hpp"
#include "core/rows.hpp"
#include "io/input.hpp"

namespace pcma {

inline constexpr std::size_t kMaxLineBytes = std::size_t{1} << 28;

/// For GML, DOT, XML and JSON.
inline constexpr int kMaxNesting = 256;

/// A line of a file, for messages. Line 0 is the file as a whole.
struct Place {
  std::string_view file;
  std::uint64_t line = 0;

  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) const {
    refuse(advice(message, std::forward<Args>(args)...));
  }

  [[noreturn]] void refuse(const std::string& cause) const;
};

/// Whole lines, each of which ends in "\n".
struct TextBlock {
  Buffer<char> bytes;
  std::uint64_t first_line = 0;

  std::string_view text() const { return {bytes.data(), bytes.size()}; }
};

/// Takes the first line off `text`, without its "\n".
std::string_view take_line(std::string_view& text);

/// A format's mark is sought in so many lines, since a title may stand above it.
inline constexpr std::size_t kMarkedLines = 12;

/// The number of the first of those lines that starts with `mark`, or 0.
std::uint64_t line_marked(std::string_view text, std::string_view mark);

/// Reads text in any encoding and with any line endings as UTF-8 with "\n": in blocks of lines, for
/// parsing in parallel, or a line at a time.
class TextReader {
 public:
  /// `encoding` is a name or "auto". `context` must outlive the reader.
  TextReader(Input& input, const std::string& encoding, const Context& context);

  const std::string& name() const { return input_.name(); }

  /// The first lines, for working out what the file is. It is all of them if `is_all_sampled`.
  const std::string& sample() const { return sample_; }
  bool is_all_sampled() const { return is_all_sampled_; }

  /// Makes the sample a few megabytes long, and so moves it. Nothing may have been read yet.
  void lengthen_sample();

  /// Ends blocks outside double quotes where it can, since a quoted cell may hold line breaks.
  void keep_quotes_whole() { keeps_quotes_ = true; }

  /// Returns false at the end. The block must then go through `decode`.
  bool next_block(TextBlock& block);

  /// Safe from several threads.
  void decode(TextBlock& block);

  void report_progress() const { report(context_, "reading", input_.position(), input_.size()); }

  /// Valid until the next call.
  std::optional<std::string_view> next_line();

  /// Of the line that `next_line` returned last.
  Place place() const { return {name(), current_.first_line - 1}; }

  /// What was assumed about the encoding, if anything.
  void add_notes(std::vector<std::string>& notes) const;

 private:
  void take_sample(std::size_t bytes);
  std::size_t block_end(std::string_view text) const;

  Input& input_;
  const Context& context_;
  std::string sample_;
  bool is_all_sampled_ = false;
  std::size_t block_bytes_ = 0;
  bool keeps_quotes_ = false;
  std::atomic<bool> saw_latin1_ = false;
  std::string unfinished_line_;
  std::uint64_t next_line_number_ = 1;
  TextBlock current_;
  std::string_view unread_;
};

}  // namespace pcma
