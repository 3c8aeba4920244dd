#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "pcma/context.hpp"
#include "pcma/cover.hpp"
#include "pcma/graph.hpp"

// The path "-" is standard input or output. A file is written whole or not at all. An input may be
// compressed, or in an archive. docs/formats.md names and describes the formats.

namespace pcma {

/// What "auto" or an empty string leaves open is worked out from the file's content and name.
struct ReadOptions {
  std::string format = "auto";
  std::string encoding = "auto";   ///< Any name that iconv knows.
  std::string separator = "auto";  ///< "tab", "space" or one character.
  std::string header = "auto";     ///< Whether a table starts with column names: "yes" or "no".
  std::string comments = "#%";     ///< A line that starts with one of these is skipped.

  /// "SOURCE,TARGET" or "SOURCE,TARGET,WEIGHT", by name or by number from 1.
  std::string columns = {};
  /// Whether an edge takes an arc either way ("union") or both ways ("reciprocal").
  std::string directed = "union";
  /// Lighter edges are dropped. Their vertices stay.
  std::optional<double> min_weight = {};

  /// Whether the graph keeps the file's weights, by the rules of `ArcList::weights`.
  bool weighted = false;
  /// The column or attribute that holds them, if it is not a usual one.
  std::string weight_name = {};

  /// For a cover in a table: "VERTEX,COMMUNITY", by name or by number from 1.
  std::string cover_columns = {};
  /// Is told how a table of edges was read: its columns and its first edge, in one line.
  std::function<void(const std::string&)> on_table = {};

  /// Whether an edge weighs as many as the rows that list it. It makes the graph weighted.
  bool count_repeats = false;
  /// The weights' decimal mark, "." or ",". The other one then sets off thousands.
  std::string decimal = "auto";
};

struct WriteOptions {
  std::string format = "auto";  ///< By the file's name.
};

/// The format that `write_graph` or `write_cover` would take. They throw if there is no such
/// format.
PCMA_API std::string graph_format(const std::filesystem::path& path, const WriteOptions& options);
PCMA_API std::string cover_format(const std::filesystem::path& path, const WriteOptions& options);

/// Throws now if `path` could not be written later.
PCMA_API void check_writable(const std::filesystem::path& path);

struct LoadedGraph {
  Graph graph;
  std::vector<std::string> notes;  ///< What was assumed about the file, and what was dropped.
};

PCMA_API LoadedGraph read_graph(const std::filesystem::path& path, const ReadOptions& options = {},
                                const Context& context = {});

/// Returns notes on what the format could not hold.
PCMA_API std::vector<std::string> write_graph(const std::filesystem::path& path, const Graph& graph,
                                              const WriteOptions& options = {},
                                              const Context& context = {});

struct LoadedCover {
  LabelledCover cover;
  std::vector<std::string> notes;
};

/// The options about edges do not apply. Of several levels, it reads the chosen one.
PCMA_API LoadedCover read_cover(const std::filesystem::path& path, const ReadOptions& options = {},
                                const Context& context = {});

struct LoadedLevels {
  std::vector<LabelledCover> levels;  ///< From fine to coarse. Most files have just one.
  std::uint32_t chosen = 1;           ///< From 1. A table does not say, and so has the finest.
  std::vector<std::string> notes = {};
};

PCMA_API LoadedLevels read_levels(const std::filesystem::path& path,
                                  const ReadOptions& options = {}, const Context& context = {});

PCMA_API void write_cover(const std::filesystem::path& path, const Graph& graph, const Cover& cover,
                          const WriteOptions& options = {}, const Context& context = {});

}  // namespace pcma
