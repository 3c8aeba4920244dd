#include "detect/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace pcma {
namespace {

std::string why_no_partials(const Graph& graph, const EgoOptions& options) {
  if (graph.edge_count() == 0) return "the graph has no edges";
  std::uint32_t max_degree = 0;
  for (VertexId v = 0; v < graph.vertex_count(); ++v) {
    max_degree = std::max(max_degree, graph.degree(v));
  }
  if (max_degree < options.min_degree) {
    return fmt::format("no vertex has {}; try --min-degree 0",
                       counted(options.min_degree, "neighbour"));
  }
  return "no ego network holds a partial community, which takes triangles that share an edge; if "
         "the graph has those, lower --min-degree, --min-density or --min-belonging";
}

std::string why_none_survived(const MergedCommunities& merged, const Options& options) {
  std::size_t most_partials = 0;
  for (const auto egos : merged.egos) most_partials = std::max(most_partials, egos.size());
  if (most_partials == 1) {
    return fmt::format("none of the {} merged; lower --min-overlap ({}) or --min-similarity ({})",
                       counted(merged.size(), "partial community", "partial communities"),
                       options.merge.min_overlap, options.merge.min_similarity);
  }
  if (most_partials < options.sift.min_partials) {
    return fmt::format(
        "the best candidate was merged from {0} partial communities, short of {1}; try "
        "--min-partials {0}",
        most_partials, options.sift.min_partials);
  }
  return fmt::format(
      "sifting left no candidate standing; lower --min-score ({}), --min-score-ratio ({}), "
      "--min-score-ratio-per-cohesion ({}) or --min-partials-per-member ({})",
      options.sift.min_score, options.sift.min_score_ratio,
      options.sift.min_score_ratio_per_cohesion, options.sift.min_partials_per_member);
}

}  // namespace

std::string explain_empty_result(const Graph& graph, const MergedCommunities& merged,
                                 const Options& options) {
  return "no communities: " + (merged.members.empty() ? why_no_partials(graph, options.ego)
                                                      : why_none_survived(merged, options));
}

}  // namespace pcma
