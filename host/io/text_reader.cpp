#include "io/text_reader.hpp"

#include <algorithm>

namespace pcma {
namespace {

constexpr std::size_t kBlockBytes = std::size_t{1} << 18;

}  // namespace

bool TextReader::next_block(TextBlock& block) {
  Buffer<char>& bytes = block.bytes;
  bytes.resize(unfinished_line_.size());
  std::ranges::copy(unfinished_line_, bytes.begin());
  unfinished_line_.clear();
  while (true) {
    const std::size_t held = bytes.size();
    bytes.resize(held + kBlockBytes);
    bytes.resize(held + input_.bytes().read(std::span(bytes).subspan(held)));
    if (bytes.size() == held) {
      if (held != 0) bytes.push_back('\n');
      break;
    }
    if (const auto last = block.text().substr(held).rfind('\n'); last != std::string_view::npos) {
      unfinished_line_ = block.text().substr(held + last + 1);
      bytes.resize(held + last + 1);
      break;
    }
  }
  block.first_line = next_line_number_;
  next_line_number_ += std::ranges::count(bytes, '\n');
  return !bytes.empty();
}

std::optional<std::string_view> TextReader::next_line() {
  if (taken_ == current_.bytes.size()) {
    taken_ = 0;
    if (!next_block(current_)) return std::nullopt;
  }
  std::string_view line = current_.text().substr(taken_);
  line = line.substr(0, line.find('\n'));
  taken_ += line.size() + 1;
  ++current_.first_line;
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

}  // namespace pcma
