#pragma once

#include "io/text_reader.hpp"
#include "pcma/io.hpp"

// A reader for each kind of cover. docs/formats.md describes them.

namespace pcma {

/// Lists and tables.
LoadedLevels read_cover_rows(TextReader& text, const ReadOptions& options);
LoadedLevels read_cover_json(TextReader& text, const ReadOptions& options);

/// Whether each line is a list as a program prints it: "Community 1: a b", or "7,['a', 'b']".
bool has_printed_lists(std::string_view sample);
LoadedLevels read_printed_lists(TextReader& text);

/// A graph in GraphML or GEXF whose nodes name their communities.
LabelledCover read_annotated_graph(TextReader& text, std::string_view format);

LabelledCover read_pajek_partition(TextReader& text);
LabelledCover read_gene_sets(TextReader& text);
LoadedLevels read_infomap_tree(TextReader& text);

}  // namespace pcma
