#pragma once

#include <filesystem>
#include <string_view>

namespace pcma {

inline constexpr std::string_view kTableHeader = "vertex,community,belonging\n";

/// In a table, this stands before a label that a spreadsheet would run, or that starts with it.
inline constexpr char kTextMark = '\'';

/// The format that writing a cover to `path` would take. Throws if there is none of that name.
std::string_view cover_output_format(const std::filesystem::path& path, std::string_view format);

}  // namespace pcma
