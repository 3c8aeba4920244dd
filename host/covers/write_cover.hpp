#pragma once

#include <span>
#include <string_view>

#include "io/output.hpp"
#include "pcma/hierarchy.hpp"

namespace pcma {

inline constexpr std::string_view kTableHeader = "vertex,community,belonging\n";
inline constexpr std::string_view kLevelTableHeader = "vertex,community,belonging,level\n";

/// In a table, this stands before a label that a spreadsheet would run, or that starts with it.
inline constexpr char kTextMark = '\'';

/// `levels` are rated. Communities are numbered within their level.
void write_level_table(Output& output, const Graph& graph, std::span<const Level> levels,
                       const Context& context);

}  // namespace pcma
