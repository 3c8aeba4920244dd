#include "commands.hpp"
#include "pcma/results.hpp"
#include "reading.hpp"

namespace pcma::cli {
namespace {

class ConvertCommand {
 public:
  void declare(Flags& flags) {
    flags.argument("GRAPH", graph_path_, "A graph in any format; - is standard input");
    flags.optional_argument("OUT", output_, "Where it goes (default: standard output)");
    flags.text("-o,--output", "OUT", output_, "The same");
    flags.text("--cover", "COVER", cover_path_, "Convert this cover of the graph instead");
    flags.text("--format", "NAME", options_.format,
               "For a graph: edges, csv, adjacency, mtx, metis, pajek, gml, graphml, gexf, dat "
               "or binary. For a cover: lines, named, memberships, table, json, graphml, gexf or "
               "gmt");
    console_.declare(flags);
    reading_.declare_graph(flags);
    reading_.declare_cover(flags);
  }

  void run() {
    cover_path_.empty() ? graph_format(output_, options_) : cover_format(output_, options_);
    check_outputs({output_}, {graph_path_, cover_path_});
    const Graph graph = reading_.graph(graph_path_, console_.context()).graph;
    console_.say(summarise(graph));
    if (cover_path_.empty())
      return console_.note(write_graph(output_, graph, options_, console_.context()));
    const Cover cover = reading_.cover_of(graph, cover_path_);
    write_cover(output_, graph, cover, options_, console_.context());
    console_.say(summarise(graph, cover));
  }

 private:
  std::string graph_path_;
  std::string cover_path_;
  std::string output_ = "-";
  WriteOptions options_;
  Console console_;
  Reading reading_{console_};
};

}  // namespace

void add_convert(Flags& root) {
  add_command<ConvertCommand>(root, "convert", "Write a graph or a cover in another format");
}

}  // namespace pcma::cli
