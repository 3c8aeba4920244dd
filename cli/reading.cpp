#include "reading.hpp"

#include <algorithm>
#include <utility>

namespace pcma::cli {
namespace {

/// The name at `index` of "NAME,NAME", or the only one.
std::string listed_format(std::string list, std::size_t index) {
  std::erase(list, ' ');
  if (list.ends_with(',')) list.pop_back();
  const std::size_t comma = list.find(',');
  if (comma == std::string::npos || index == 0) return list.substr(0, comma);
  return list.substr(comma + 1, list.find(',', comma + 1) - comma - 1);
}

}  // namespace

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

LoadedGraph Reading::graph(const std::string& path, const Context& context, bool with_notes) {
  LoadedGraph loaded = read_graph(path, options_, context);
  if (with_notes) console_.note(loaded.notes);
  return loaded;
}

LabelledCover Reading::cover(const std::string& path, std::size_t index) {
  // Where there is a graph too, the flags about its table are not the cover's.
  ReadOptions options = is_for_graph_ ? ReadOptions{.encoding = options_.encoding} : options_;
  options.format = listed_format(cover_formats_, index);
  LoadedCover loaded = read_cover(path, options, console_.context());
  console_.note(loaded.notes);
  return std::move(loaded.cover);
}

Cover Reading::cover_of(const Graph& graph, const std::string& path) {
  const LabelledCover labelled = cover(path);
  const auto strangers = std::ranges::count_if(
      labelled.labels, [&](const std::string& label) { return !graph.find(label); });
  if (strangers != 0) {
    console_.note({fmt::format("left out {} {} of {}, which the graph lacks",
                               fmt::group_digits(static_cast<std::size_t>(strangers)),
                               strangers == 1 ? "vertex" : "vertices", path)});
  }
  return match_labels(graph, labelled);
}

}  // namespace pcma::cli
