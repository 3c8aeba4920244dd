#include <numbers>

#include "core/rows.hpp"
#include "graph/cover.hpp"
#include "graph/grades.hpp"
#include "graph/significance.hpp"

namespace pcma {
namespace {

/// Raises each of `credibility` to what it is in `layer`, less `price`. `links` are those in it.
template <class Count>
void credit(const Graph& layer, const Cover& cover, const Ragged<Count>& links, double price,
            std::vector<double>& credibility, const Context& context) {
  for_each_index(context, cover.size(), [&](std::size_t c) {
    double volume = 0;
    double inner_ends = 0;
    for (std::size_t i = 0; i < cover[c].size(); ++i) {
      volume += layer.degree(cover[c][i]);
      inner_ends += links[c][i];
    }
    const Cut cut{volume, 2.0 * layer.edge_count() - volume, volume - inner_ends};
    credibility[c] =
        std::max(credibility[c],
                 (cut.surprise() - log_choose(layer.vertex_count(), cover[c].size()) - price) /
                     std::numbers::ln10);
  });
}

}  // namespace

Ratings rate(const Graph& graph, const Cover& cover, const Context& context) {
  check_cover(cover, graph.vertex_count(), context);
  const Ragged<double> weights = weigh_inner_links(graph, cover, context);
  Ratings ratings{std::vector<double>(cover.size()), belonging(graph, cover, weights, context)};
  if (!graph.is_weighted()) {
    credit(graph, cover, weights, 0, ratings.credibility, context);
    return ratings;
  }
  // Each layer is one more try for a random graph, too.
  const auto layers = ever_heavier_links(graph, Grades(graph, context), context);
  for (const Graph& layer : layers)
    credit(layer, cover, count_inner_links(layer, cover, context), std::log(layers.size()),
           ratings.credibility, context);
  return ratings;
}

}  // namespace pcma
