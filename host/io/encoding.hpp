#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/input.hpp"

namespace pcma {

/// The wide encoding that the `head` of a file shows, by its byte-order mark or its zeros, or "".
std::string_view wide_encoding(std::string_view head);

/// `source`, turned from `encoding` into UTF-8.
std::unique_ptr<ByteSource> transcoded(std::unique_ptr<ByteSource> source,
                                       const std::string& encoding, const std::string& name);

/// Whether iconv knows it.
bool is_known_encoding(const std::string& encoding);

bool is_ascii(std::string_view text);
bool is_utf8(std::string_view text);

/// Appends `text`, with the bytes that are not UTF-8 read as Windows-1252, which is what "Latin-1"
/// files hold.
void append_mended(std::string_view text, std::string& utf8);

/// Whether `code` is in Unicode's range and no surrogate.
inline bool is_character(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/// Takes the first character off `text`, which is not empty, and reads it as `append_mended` does.
char32_t take_character(std::string_view& text);

void append_utf8(char32_t character, std::string& utf8);

}  // namespace pcma
