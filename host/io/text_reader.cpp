#include "io/text_reader.hpp"

#include <algorithm>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "io/encoding.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

constexpr std::size_t kBlockBytes = std::size_t{1} << 18;
constexpr std::size_t kSampleBytes = std::size_t{1} << 16;
constexpr std::size_t kLongSampleBytes = std::size_t{1} << 22;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// Turns CRLF and CR into LF, and ends the text with one.
void unify_line_endings(Buffer<char>& bytes) {
  if (std::string_view(bytes.data(), bytes.size()).find('\r') != std::string_view::npos) {
    std::size_t size = 0;
    char previous = 0;
    for (const char c : bytes) {
      bytes[size] = c == '\r' ? '\n' : c;
      size += std::exchange(previous, c) == '\r' && c == '\n' ? 0 : 1;
    }
    bytes.resize(size);
  }
  if (!bytes.empty() && bytes.back() != '\n') bytes.push_back('\n');
}

// The parser's threads wait for this in turns. Counts of one byte fit eight times as many in a
// vector.
std::uint64_t count_lines(std::string_view text) {
  constexpr std::size_t kPiece = 240;
  std::uint64_t lines = 0;
  for (std::size_t begin = 0; begin < text.size(); begin += kPiece) {
    std::uint8_t own = 0;
    for (const char c : text.substr(begin, kPiece)) own += c == '\n' ? 1 : 0;
    lines += own;
  }
  return lines;
}

/// The encoding that a file's first bytes show, or that XML declares there. "" stands for UTF-8.
std::string shown_encoding(std::string_view head) {
  if (!head.starts_with("<?xml")) return std::string(wide_encoding(head));
  head = head.substr(0, head.find("?>"));
  const std::size_t quote = head.find_first_of("\"'", head.find("encoding"));
  if (quote == std::string_view::npos) return {};
  std::string name =
      lower_case(head.substr(quote + 1, head.find(head[quote], quote + 1) - quote - 1));
  // These bytes are not UTF-16, whatever they say: .NET declares that of any text.
  const bool is_unicode = name.starts_with("utf") || name.starts_with("ucs") ||
                          name.starts_with("unicode") || name.ends_with("ascii");
  return is_unicode || !is_known_encoding(name) ? "" : name;
}

}  // namespace

void Place::refuse(const std::string& cause) const {
  pcma::fail(Fault::input, "{}{}: {}", file, line == 0 ? "" : fmt::format(":{}", line), cause);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::uint64_t line_marked(std::string_view text, std::string_view mark) {
  for (std::uint64_t line = 1; line <= kMarkedLines; ++line) {
    if (take_line(text).starts_with(mark)) return line;
  }
  return 0;
}

TextReader::TextReader(Input& input, const std::string& encoding, const Context& context)
    : input_(input), context_(context) {
  const std::string chosen =
      encoding == "auto" ? shown_encoding(input.bytes().peek(1024)) : encoding;
  if (!chosen.empty()) input.transcode(chosen);
  while (input.bytes().peek(kByteOrderMark.size()) == kByteOrderMark)
    input.bytes().skip(kByteOrderMark.size());
  take_sample(kSampleBytes);
  block_bytes_ = is_all_sampled_ ? input.bytes().peek(kSampleBytes).size() + 1 : kBlockBytes;
}

void TextReader::lengthen_sample() {
  if (!is_all_sampled_) take_sample(kLongSampleBytes);
}

void TextReader::take_sample(std::size_t bytes) {
  std::string_view head = input_.bytes().peek(bytes);
  is_all_sampled_ = head.size() < bytes;
  if (!is_all_sampled_ && block_end(head) != 0) head = head.substr(0, block_end(head));
  TextBlock first{{head.begin(), head.end()}, 1};
  unify_line_endings(first.bytes);
  decode(first);
  sample_ = first.text();
  saw_latin1_ = false;
}

// Just past the last line ending, or 0. A final CR may be half of a CRLF, and does not count.
std::size_t TextReader::block_end(std::string_view text) const {
  if (text.ends_with('\r')) text.remove_suffix(1);
  const std::size_t end = text.find_last_of("\r\n") + 1;
  if (!keeps_quotes_) return end;
  std::size_t quotes = std::ranges::count(text.substr(0, end), '"');
  for (std::size_t i = end; i != 0; quotes -= text[--i] == '"' ? 1 : 0) {
    if (quotes % 2 == 0 && text[i - 1] == '\n') return i;
  }
  return end;
}

bool TextReader::next_block(TextBlock& block) {
  check_stop(context_);
  Buffer<char>& bytes = block.bytes;
  bytes.resize(unfinished_line_.size());
  std::ranges::copy(std::exchange(unfinished_line_, {}), bytes.begin());
  while (true) {
    const std::size_t held = bytes.size();
    if (held > kMaxLineBytes)
      Place{name(), next_line_number_}.fail("the line is longer than {}, which is the limit",
                                            in_bytes(kMaxLineBytes));
    bytes.resize(held + block_bytes_);
    bytes.resize(held + input_.bytes().fill(std::span(bytes).subspan(held)));
    if (bytes.size() < held + block_bytes_) break;
    if (block.text().substr(held).find_last_of("\r\n") == std::string_view::npos) continue;
    if (const std::size_t end = block_end(block.text()); end != 0) {
      unfinished_line_ = block.text().substr(end);
      bytes.resize(end);
      break;
    }
  }
  unify_line_endings(bytes);
  block.first_line = next_line_number_;
  next_line_number_ += count_lines(block.text());
  return !bytes.empty();
}

void TextReader::decode(TextBlock& block) {
  std::string_view text = block.text();
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    Place{name(), block.first_line + std::ranges::count(text.substr(0, zero), '\n')}.fail(
        "a zero byte, so this is not text; pass `encoding` or `input_format` if it is something "
        "else");
  }
  if (is_ascii(text)) return;
  std::string decoded;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    if (line.starts_with(kByteOrderMark))
      line.remove_prefix(kByteOrderMark.size());  // Joined files.
    if (is_utf8(line)) {
      decoded += line;
    } else {
      append_mended(line, decoded);
      saw_latin1_ = true;
    }
    decoded += '\n';
  }
  block.bytes.assign(decoded.begin(), decoded.end());
}

std::optional<std::string_view> TextReader::next_line() {
  if (unread_.empty()) {
    report_progress();
    const std::uint64_t line = current_.first_line;
    if (!next_block(current_)) {
      current_.first_line = std::max<std::uint64_t>(line, 2);
      return std::nullopt;
    }
    decode(current_);
    unread_ = current_.text();
  }
  ++current_.first_line;
  return take_line(unread_);
}

void TextReader::add_notes(std::vector<std::string>& notes) const {
  if (saw_latin1_)
    notes.push_back(
        advice("read the bytes that are not UTF-8 as Latin-1; `encoding` changes that"));
}

}  // namespace pcma
