#pragma once

#include "formats/parsed_graph.hpp"

// A reader for each graph format. docs/formats.md describes them.

namespace pcma {

ParsedGraph read_edge_list(TextReader& text, const ReadOptions& options, const Context& context);

ParsedGraph read_adjacency(TextReader& text, const ReadOptions& options);
ParsedGraph read_dimacs(TextReader& text, const ReadOptions& options);
ParsedGraph read_dl(TextReader& text, const ReadOptions& options);
ParsedGraph read_dot(TextReader& text, const ReadOptions& options);
ParsedGraph read_gdf(TextReader& text, const ReadOptions& options);
ParsedGraph read_gexf(TextReader& text, const ReadOptions& options);
ParsedGraph read_gml(TextReader& text, const ReadOptions& options);
ParsedGraph read_graphml(TextReader& text, const ReadOptions& options);
ParsedGraph read_json_graph(TextReader& text, const ReadOptions& options);
ParsedGraph read_lgl(TextReader& text, const ReadOptions& options);
ParsedGraph read_matrix(TextReader& text, const ReadOptions& options);
ParsedGraph read_matrix_market(TextReader& text, const ReadOptions& options);
ParsedGraph read_metis(TextReader& text, const ReadOptions& options);
ParsedGraph read_pajek(TextReader& text, const ReadOptions& options);
ParsedGraph read_sif(TextReader& text, const ReadOptions& options);
ParsedGraph read_tgf(TextReader& text, const ReadOptions& options);

ParsedGraph read_network_dat(Input& input, const ReadOptions& options);
ParsedGraph read_numpy(Input& input, const ReadOptions& options);

inline constexpr std::string_view kNumpyMagic = "\x93NUMPY";

/// NetworkX heads its adjacency lists with three comments. This is the line of the second, which
/// has the time, or 0.
inline std::uint64_t networkx_banner(std::string_view sample) {
  return line_marked(sample, "# GMT ");
}

}  // namespace pcma
