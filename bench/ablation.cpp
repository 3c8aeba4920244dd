// The default preset's accuracy with each of its parts switched off, as a Markdown table.
// Arguments are GRAPH TRUTH pairs. Each cell is NMI (LFK) / F1.

#include <fmt/core.h>

#include "pcma/pcma.hpp"
#include "refine/refine.hpp"

namespace pcma {
namespace {

struct Variant {
  std::string_view name;
  std::function<void(Options&, RefineMoves&)> change;
};

std::vector<Variant> variants() {
  return {
      {"nothing", [](Options&, RefineMoves&) {}},
      {"K by ego (K = 5)", [](Options& options, RefineMoves&) { options.ego.communities = 5; }},
      {"the lift threshold", [](Options& options, RefineMoves&) { options.merge.min_lift = 0; }},
      {"all passes but one", [](Options& options, RefineMoves&) { options.refine.passes = 1; }},
      {"dividing", [](Options&, RefineMoves& moves) { moves.divide = false; }},
      {"seeding the unexplained",
       [](Options&, RefineMoves& moves) { moves.seed_unexplained = false; }},
      {"trimming", [](Options&, RefineMoves& moves) { moves.trim = false; }},
      {"the credibility floor",
       [](Options&, RefineMoves& moves) { moves.require_credibility = false; }},
      {"refinement (the paper's Step 3)", [](Options& options, RefineMoves&) {
         options.sift = {};
         options.refine.passes = 0;
       }}};
}

Scores measure(const Variant& variant, const Graph& graph, const LabelledCover& truth) {
  Options options;
  RefineMoves moves;
  variant.change(options, moves);
  const Communities seeds =
      sift(merge(find_partials(graph, options.ego), options.merge), options.sift);
  LabelledCover found{refine(graph, seeds, options.refine, moves, {}).members, {}};
  for (VertexId v = 0; v < graph.vertex_count(); ++v) found.labels.emplace_back(graph.label(v));
  return score(found, truth);
}

void tabulate(std::span<char*> paths) {
  for (const Variant& variant : variants()) {
    fmt::print("| {} |", variant.name);
    for (std::size_t i = 0; i + 1 < paths.size(); i += 2) {
      const Scores scores =
          measure(variant, read_graph(paths[i]).graph, read_cover(paths[i + 1]).cover);
      fmt::print(" {:.3f} / {:.3f} |", scores.nmi_lfk, scores.f1);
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
