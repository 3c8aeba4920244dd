#include "pcma/stats.hpp"

#include <numeric>

#include "answer_json.hpp"
#include "commands.hpp"
#include "pcma/results.hpp"
#include "reading.hpp"

namespace pcma::cli {
namespace {

struct Verdict {
  std::string_view word;
  std::string_view advice;
};

// How well the paper's method suits the graph. The default needs no triangles.
Verdict suitability(const GraphStats& stats) {
  if (stats.well_knit >= 0.2) return {"good", "many ego networks are dense, so any preset will do"};
  if (stats.in_triangles >= 0.1)
    return {"weak", "most ego networks are sparse; use the default preset, not the paper's"};
  return {"poor",
          "the paper's presets need triangles, and few vertices are in one; use the default"};
}

Json histogram_json(const std::vector<std::uint64_t>& counts) {
  Json object = Json::object();
  for (std::size_t value = 0; value < counts.size(); ++value) {
    if (counts[value] != 0) object[std::to_string(value)] = counts[value];
  }
  return object;
}

std::string histogram_text(const std::vector<std::uint64_t>& counts) {
  constexpr std::size_t kShown = 10;
  std::string text;
  for (std::size_t value = 0; value < std::min(counts.size(), kShown + 1); ++value) {
    const auto count =
        value < kShown ? counts[value] : std::reduce(counts.begin() + kShown, counts.end());
    if (count != 0)
      text += fmt::format("{}{}{}: {}", text.empty() ? "" : ", ", value, value < kShown ? "" : "+",
                          fmt::group_digits(count));
  }
  return text.empty() ? "none" : text;
}

class StatsCommand {
 public:
  void declare(Flags& flags) {
    flags.argument("GRAPH", graph_path_, "A graph in any format; - is standard input");
    flags.optional_argument("COVER", cover_path_, "Communities of it");
    flags.toggle("--json", json_, "Answer in JSON");
    console_.declare(flags);
    reading_.declare_graph(flags);
    reading_.declare_cover(flags);
  }

  void run() {
    check_outputs({}, {graph_path_, cover_path_});
    const Graph graph = reading_.graph(graph_path_, console_.context()).graph;
    const Cover cover = cover_path_.empty() ? Cover() : reading_.cover_of(graph, cover_path_);
    add_graph(graph);
    if (!cover_path_.empty()) add_cover(graph, cover);
    console_.answer(json_ ? answer_.dump() + '\n' : text_);
  }

 private:
  void add_graph(const Graph& graph) {
    const GraphStats stats = graph_stats(graph, console_.context());
    const double mean_degree =
        2.0 * graph.edge_count() / std::max<std::size_t>(graph.vertex_count(), 1);
    const auto [word, advice] = suitability(stats);
    answer_ = {{"vertices", graph.vertex_count()},
               {"edges", graph.edge_count()},
               {"isolated", stats.isolated},
               {"mean_degree", mean_degree},
               {"median_degree", stats.median_degree},
               {"max_degree", stats.max_degree},
               {"triangles", stats.triangles},
               {"mean_clustering", stats.mean_clustering},
               {"in_triangles", stats.in_triangles},
               {"well_knit", stats.well_knit},
               {"suitability", word}};
    text_ = fmt::format(
        "vertices     {} ({} isolated)\nedges        {}\ndegree       mean {:.2f}, median {}, most "
        "{}\n"
        "triangles    {}\nclustering   {:.4f} on average\nsuitability  {} for the paper's method: "
        "{}\n",
        fmt::group_digits(graph.vertex_count()), fmt::group_digits(stats.isolated),
        fmt::group_digits(graph.edge_count()), mean_degree, stats.median_degree,
        fmt::group_digits(stats.max_degree), fmt::group_digits(stats.triangles),
        stats.mean_clustering, word, advice);
    if (!graph.is_weighted()) return;
    answer_.update({{"total_weight", stats.total_weight},
                    {"min_weight", stats.min_weight},
                    {"median_weight", stats.median_weight},
                    {"max_weight", stats.max_weight}});
    text_ +=
        fmt::format("weights      {:.6g} in all, from {:.6g} to {:.6g} (median {:.6g})\n",
                    stats.total_weight, stats.min_weight, stats.max_weight, stats.median_weight);
  }

  void add_cover(const Graph& graph, const Cover& cover) {
    const CoverStats stats = cover_stats(graph, cover, console_.context());
    const auto edges = count_edges(graph, cover, console_.context());
    const auto weights = graph.is_weighted() ? weigh_edges(graph, cover, console_.context())
                                             : std::vector<CommunityWeights>();
    answer_["memberships"] = histogram_json(stats.memberships);
    answer_["overlaps"] = histogram_json(stats.overlaps);
    answer_["communities"] = Json::array();
    text_ += fmt::format(
        "{}\nmemberships  vertices by their number of communities: {}\noverlaps     pairs of "
        "communities by their shared members: {}\n\n"
        "community     size  density        inner        outer{}\n",
        summarise(graph, cover), histogram_text(stats.memberships), histogram_text(stats.overlaps),
        graph.is_weighted() ? " inner weight outer weight" : "");
    for (std::size_t i = 0; i < cover.size(); ++i) {
      const auto [inner, outer, density] = edges[i];
      if (json_)
        answer_["communities"].push_back({{"size", cover[i].size()},
                                          {"density", density},
                                          {"inner_edges", inner},
                                          {"outer_edges", outer}});
      text_ +=
          fmt::format("{:9}{:9}{:9.3f}{:13}{:13}", i + 1, cover[i].size(), density, inner, outer);
      if (graph.is_weighted()) {
        if (json_)
          answer_["communities"].back().update(
              {{"inner_weight", weights[i].inner}, {"outer_weight", weights[i].outer}});
        text_ += fmt::format("{:13.6g}{:13.6g}", weights[i].inner, weights[i].outer);
      }
      text_ += '\n';
    }
  }

  std::string graph_path_;
  std::string cover_path_;
  bool json_ = false;
  Json answer_;
  std::string text_;
  Console console_;
  Reading reading_{console_};
};

}  // namespace

void add_stats(Flags& root) {
  add_command<StatsCommand>(root, "stats", "Describe a graph, and a cover of it");
}

}  // namespace pcma::cli
