#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "io/text_reader.hpp"
#include "pcma/io.hpp"

namespace pcma {

/// Throws unless `value`, which `option` gave, is one of `choices`.
void check_choice(std::string_view option, std::string_view value,
                  std::span<const std::string_view> choices);
inline void check_choice(std::string_view option, std::string_view value,
                         std::initializer_list<std::string_view> choices) {
  check_choice(option, value, std::span(choices));
}

/// In lower case, and less that of a compression.
std::string extension_of(const std::filesystem::path& path);

/// The graph format that the name of `path` stands for, or "edges".
std::string_view format_by_name(const std::filesystem::path& path);

/// For an output that is about to get plain lines. It throws if `path` promises something else.
void check_plain_name(const std::filesystem::path& path);

/// The graph format that a text declares, or "".
std::string_view declared_format(std::string_view sample);

/// The graph format of `text`, by what it declares, then by name, then by the look of its rows. A
/// guess from looks leaves a note.
std::string_view recognise_text(TextReader& text, const ReadOptions& options,
                                std::vector<std::string>& notes);

}  // namespace pcma
