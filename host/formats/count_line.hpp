#pragma once

#include "formats/parsed_graph.hpp"
#include "tables/rows.hpp"

namespace pcma {

/// Whether `first` counts the vertices and the edges that `parts` hold of the rows below it. It
/// throws if that row could as well be an edge.
bool is_count_line(const SampleRow& first, std::span<EdgeSink> parts, std::string_view file);

}  // namespace pcma
