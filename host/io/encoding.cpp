#include "io/encoding.hpp"

#include <iconv.h>

#include <bit>
#include <cerrno>

#include "core/fail.hpp"
#include "core/text.hpp"

namespace pcma {
namespace {

class Transcoder final : public ByteSource {
 public:
  Transcoder(std::unique_ptr<ByteSource> source, std::string encoding, std::string name)
      : source_(std::move(source)),
        encoding_(std::move(encoding)),
        name_(std::move(name)),
        converter_(iconv_open("UTF-8", encoding_.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      fail(Fault::usage, "there is no encoding {}; iconv -l names them", excerpt(encoding_));
    }
  }
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder() override { iconv_close(converter_); }

  std::size_t read(std::span<char> buffer) override {
    if (taken_ == converted_.size()) convert_more();
    const std::size_t count = converted_.copy(buffer.data(), buffer.size(), taken_);
    taken_ += count;
    return count;
  }

 private:
  void convert_more() {
    constexpr std::size_t kBlock = std::size_t{1} << 16;
    const std::string_view raw = source_.peek(kBlock);
    converted_.resize(4 * raw.size());
    char* in = const_cast<char*>(raw.data());
    char* out = converted_.data();
    std::size_t in_left = raw.size();
    std::size_t out_left = converted_.size();
    const bool failed =
        iconv(converter_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    // A character that the block cuts in two is left for the next.
    if (failed && (errno == EILSEQ || in_left == raw.size())) {
      fail(Fault::input, "{}: not valid {}; name its encoding with `encoding`", name_, encoding_);
    }
    source_.skip(raw.size() - in_left);
    converted_.resize(converted_.size() - out_left);
    taken_ = 0;
  }

  Lookahead source_;
  std::string encoding_;
  std::string name_;
  iconv_t converter_;
  std::string converted_;
  std::size_t taken_ = 0;
};

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;
};

/// The UTF-8 character that `text` starts with. It has no bytes if there is none.
Character first_character(std::string_view text) {
  constexpr char32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return {lead, 1};
  if (length == 1 || length > 4 || length > text.size()) return {};
  char32_t code = lead & 0x7FU >> length;
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xC0) != 0x80) return {};
    code = code << 6 | (next & 0x3F);
  }
  return code >= kLeast[length] && is_character(code) ? Character{code, length} : Character{};
}

}  // namespace

std::string_view wide_encoding(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  const auto is_ascii_at = [&](std::size_t low) {
    for (std::size_t i = 0; i + 1 < std::min<std::size_t>(head.size(), 16); i += 2) {
      if (head[i + low] == 0 || head[i + 1 - low] != 0) return false;
    }
    return head.size() >= 6;
  };
  if (is_ascii_at(0)) return "UTF-16LE";
  return is_ascii_at(1) ? "UTF-16BE" : "";
}

std::unique_ptr<ByteSource> transcoded(std::unique_ptr<ByteSource> source,
                                       const std::string& encoding, const std::string& name) {
  return std::make_unique<Transcoder>(std::move(source), encoding, name);
}

bool is_known_encoding(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  return reinterpret_cast<std::intptr_t>(converter) != -1 && iconv_close(converter) == 0;
}

bool is_ascii(std::string_view text) {
  unsigned char seen = 0;
  for (const char c : text) seen |= static_cast<unsigned char>(c);
  return seen < 0x80;
}

bool is_utf8(std::string_view text) {
  for (std::size_t length = 1; !text.empty() && length != 0; text.remove_prefix(length))
    length = first_character(text).bytes;
  return text.empty();
}

void append_mended(std::string_view text, std::string& utf8) {
  while (!text.empty()) append_utf8(take_character(text), utf8);
}

char32_t take_character(std::string_view& text) {
  constexpr std::u16string_view kFrom0x80 =
      u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  const auto [code, bytes] = first_character(text);
  const auto byte = static_cast<unsigned char>(text.front());
  text.remove_prefix(std::max<std::size_t>(bytes, 1));
  if (bytes != 0) return code;
  return byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
}

void append_utf8(char32_t character, std::string& utf8) {
  const int tail =
      character < 0x80 ? 0 : (static_cast<int>(std::bit_width(std::uint32_t{character})) - 2) / 5;
  utf8 += static_cast<char>(tail == 0 ? character : 0xFF80U >> tail | character >> 6 * tail);
  for (int i = tail - 1; i >= 0; --i) utf8 += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
}

}  // namespace pcma
