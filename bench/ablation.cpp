// The default preset's accuracy with each of its parts switched off, as a Markdown table.
// Arguments are GRAPH TRUTH pairs. Each cell is an F1.

#include <fmt/core.h>

#include "ego/rounds.hpp"
#include "pcma/pcma.hpp"
#include "refine/refine.hpp"

namespace pcma {
namespace {

struct Settings {
  Options options;
  Tuning tuning;
  bool starts_from_the_truth = false;
};

struct Variant {
  std::string_view name;
  void (*change)(Settings&);
};

constexpr Variant kVariants[] = {
    {"nothing", [](Settings&) {}},
    {"the paper's seeds", [](Settings& s) { s.options.ego.min_degree = ~0U; }},
    {"later rounds", [](Settings& s) { s.options.refine.passes = 1; }},
    {"the head start", [](Settings& s) { s.tuning.head_start = 0; }},
    {"the least links", [](Settings& s) { s.tuning.least_links = 0; }},
    {"stability in the score",
     [](Settings& s) { s.tuning.stability_power = s.tuning.count_power = 0; }},
    {"(started from the truth)", [](Settings& s) { s.starts_from_the_truth = true; }}};

double f1_of(const Settings& settings, const Graph& graph, const LabelledCover& truth) {
  const Options& options = settings.options;
  Communities seeds;
  if (settings.starts_from_the_truth) {
    const Cover members = match_labels(graph, truth);
    seeds = {members, members, std::vector<std::uint32_t>(members.size()),
             std::vector<double>(members.size())};
  } else {
    const auto partials = thin_out(graph, find_partials(graph, options.ego), options.ego.seed, {});
    seeds = sift(merge(partials, options.merge), options.sift);
  }
  LabelledCover found{
      refine_with(graph, seeds, options.refine, false, settings.tuning, {}).communities.members,
      {}};
  for (VertexId v = 0; v < graph.vertex_count(); ++v) found.labels.emplace_back(graph.label(v));
  return score(found, truth).f1;
}

void tabulate(std::span<char*> paths) {
  for (const Variant& variant : kVariants) {
    Settings settings;
    variant.change(settings);
    fmt::print("| {} |", variant.name);
    for (std::size_t i = 0; i + 1 < paths.size(); i += 2) {
      fmt::print(" {:.3f} |",
                 f1_of(settings, read_graph(paths[i]).graph, read_cover(paths[i + 1]).cover));
    }
    fmt::print("\n");
  }
}

}  // namespace
}  // namespace pcma

int main(int argc, char** argv) try {
  pcma::tabulate(std::span(argv, argc).subspan(1));
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
