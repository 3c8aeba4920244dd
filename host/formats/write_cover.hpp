#pragma once

#include <string_view>

namespace pcma {

inline constexpr std::string_view kTableHeader = "vertex,community,belonging\n";

/// In a table, this stands before a label that a spreadsheet would run, or that starts with it.
inline constexpr char kTextMark = '\'';

}  // namespace pcma
