#pragma once

#include <string_view>

#include "io/input.hpp"
#include "io/output.hpp"
#include "pcma/graph.hpp"

// Our own form of a graph: its arrays as they are in memory. See docs/formats.md.

namespace pcma {

/// Like PNG's, it shows when a transfer has treated the file as text.
inline constexpr std::string_view kBinaryMagic = "\x89PCMA\r\n\x1A";

/// The graph points into the mapped file. It is checked in full before it is trusted.
Graph read_binary(Input& input, const Context& context);

void write_binary(Output& output, const Graph& graph, const Context& context);

}  // namespace pcma
