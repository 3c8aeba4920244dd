#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pcma/context.hpp"
#include "pcma/cover.hpp"
#include "pcma/graph.hpp"

// The path "-" is standard input or output. A file is written whole or not at all.

namespace pcma {

struct LoadedGraph {
  Graph graph;
  std::vector<std::string> notes;  ///< What was assumed about the file, and what was dropped.
};

/// Reads an edge list, plain or gzip.
PCMA_API LoadedGraph read_graph(const std::filesystem::path& path, const Context& context = {});

/// Writes an edge a line, tab-separated.
PCMA_API void write_graph(const std::filesystem::path& path, const Graph& graph,
                          const Context& context = {});

/// Reads a community a line, or a JSON result.
PCMA_API LabelledCover read_cover(const std::filesystem::path& path);

/// Writes a community a line, tab-separated, in the graph's labels.
PCMA_API void write_cover(const std::filesystem::path& path, const Graph& graph, const Cover& cover,
                          const Context& context = {});

}  // namespace pcma
