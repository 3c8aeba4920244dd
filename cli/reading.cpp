#include "reading.hpp"

#include "io/fields.hpp"

namespace pcma::cli {

void Reading::declare_text(Flags& flags) {
  if (std::exchange(has_text_flags_, true)) return;
  flags.section("Reading");
  flags.text("--encoding", "NAME", options_.encoding, "The text's encoding, as iconv names it");
  flags.text("--separator", "CHAR", options_.separator, "tab, space or a character");
  flags.text("--header", "yes|no", options_.header, "Whether the first row names the columns");
  flags.text("--comments", "CHARS", options_.comments, "Skip lines that start with one of these");
}

void Reading::declare_graph(Flags& flags) {
  is_for_graph_ = true;
  declare_text(flags);
  flags.text("--input-format", "NAME", options_.format,
             "edges, adjacency, sif, mtx, metis, pajek, gml, graphml, dat or binary");
  flags.text("--columns", "S,T[,W]", options_.columns,
             "Source, target and weight, by name or by number from 1");
  flags.text("--directed", "RULE", options_.directed,
             "An edge takes an arc either way (union) or both ways (reciprocal)");
  flags.option("--min-weight", "X", "", "Drop lighter edges", [this](const std::string& given) {
    options_.min_weight = parse_number<double>("--min-weight", given);
  });
}

void Reading::declare_cover(Flags& flags) {
  declare_text(flags);
  flags.text("--cover-format", "NAME[,NAME]", cover_formats_,
             "lines, named, memberships, table, json or graphml; one for all covers, or one each");
}

LoadedGraph Reading::graph(const std::string& path) {
  LoadedGraph loaded = read_graph(path, options_, console_.context());
  console_.note(loaded.notes);
  return loaded;
}

LabelledCover Reading::cover(const std::string& path, std::size_t index) {
  Fields formats;
  formats.split(cover_formats_, ',');
  // Where there is a graph too, the flags about its table are not the cover's.
  ReadOptions options = is_for_graph_ ? ReadOptions{.encoding = options_.encoding} : options_;
  options.format = formats[formats.size() > 1 ? index : 0];
  LoadedCover loaded = read_cover(path, options, console_.context());
  console_.note(loaded.notes);
  return std::move(loaded.cover);
}

Cover Reading::cover_of(const Graph& graph, const std::string& path) {
  const LabelledCover labelled = cover(path);
  const auto strangers = std::ranges::count_if(
      labelled.labels, [&](const std::string& label) { return !graph.find(label); });
  if (strangers != 0) {
    console_.note({fmt::format("left out {} of {}, which the graph lacks",
                               counted(strangers, "vertex", "vertices"), path)});
  }
  return match_labels(graph, labelled);
}

}  // namespace pcma::cli
