#include <numbers>

#include "core/rows.hpp"
#include "graph/cover.hpp"
#include "select/significance.hpp"

namespace pcma {

Ratings rate(const Graph& graph, const Cover& cover, const Context& context) {
  check_cover(cover, graph.vertex_count(), context);
  const Ragged<std::uint32_t> links = count_inner_links(graph, cover, context);
  Ratings ratings{std::vector<double>(cover.size()), belonging(graph, cover, links, context)};
  for_each_index(context, cover.size(), [&](std::size_t c) {
    double volume = 0;
    double inner_ends = 0;
    for (std::size_t i = 0; i < cover[c].size(); ++i) {
      volume += graph.degree(cover[c][i]);
      inner_ends += links[c][i];
    }
    const Cut cut{volume, 2.0 * graph.edge_count() - volume, volume - inner_ends};
    ratings.credibility[c] =
        std::max(0.0, cut.surprise() - log_choose(graph.vertex_count(), cover[c].size())) /
        std::numbers::ln10;
  });
  return ratings;
}

}  // namespace pcma
