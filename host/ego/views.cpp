#include "ego/views.hpp"

#include <fmt/core.h>

#include "core/advice.hpp"
#include "core/random.hpp"
#include "core/rows.hpp"
#include "core/search.hpp"
#include "core/text.hpp"
#include "graph/grades.hpp"
#include "graph/storage.hpp"

namespace pcma {
namespace {

/// The share of its neighbours that `ego` has time for. No ego network has more edge ends than this
/// sum, and cutting one out takes about as many steps.
double affordable_share(const Graph& graph, VertexId ego, const EgoOptions& options) {
  const std::uint64_t degree = graph.degree(ego);
  if (options.max_work == 0 || degree * degree <= options.max_work) return 1;
  std::uint64_t work = 0;
  for (const VertexId vertex : graph.neighbours(ego))
    work += std::min<std::uint64_t>(graph.degree(vertex), degree);
  return std::min(1.0, static_cast<double>(options.max_work) / static_cast<double>(work));
}

bool is_hub(const Graph& graph, VertexId vertex, const EgoOptions& options) {
  return options.max_degree != 0 && graph.degree(vertex) > options.max_degree;
}

std::string name_some(const Graph& graph, const Buffer<VertexId>& vertices) {
  std::string names = counted(vertices.size(), "vertex", "vertices");
  constexpr std::size_t kShown = 3;
  for (std::size_t i = 0; i < std::min(kShown, vertices.size()); ++i) {
    names += fmt::format("{}{}", i == 0 ? " (" : ", ", excerpt(graph.label(vertices[i])));
  }
  return names + (vertices.size() > kShown ? ", ...)" : ")");
}

}  // namespace

HigherNeighbours::HigherNeighbours(const Graph& graph, const Context& context)
    : table_(std::make_shared<Buffer<List>>(graph.vertex_count())), lists_(table_->data()) {
  for_each_index(context, graph.vertex_count(), [&](VertexId vertex) {
    const auto all = graph.neighbours(vertex);
    lists_[vertex] = {all.data() + count_below(all, vertex), all.data() + all.size()};
  });
}

EgoViews bound_views(const Graph& graph, const EgoOptions& options, const Context& context) {
  const std::size_t count = graph.vertex_count();
  EgoViews egos{graph, HigherNeighbours(graph, context), graph, false, options.min_degree};
  egos.is_bounded = count_where(context, count, [&](VertexId v) {
                      return is_hub(graph, v, options) || affordable_share(graph, v, options) < 1;
                    }) != 0;
  if (!egos.is_bounded) return egos;

  const auto for_each_seen = [&](VertexId ego, auto visit) {
    const double share = affordable_share(graph, ego, options);
    Random random(subkey(~options.seed, ego));
    for (const VertexId vertex : graph.neighbours(ego)) {
      if (!is_hub(graph, vertex, options) && (share == 1 || random.uniform() < share))
        visit(vertex);
    }
  };
  const auto size_of = [&](VertexId ego) {
    std::size_t size = 0;
    for_each_seen(ego, [&](VertexId /*vertex*/) { ++size; });
    return size;
  };
  const auto fill = [&](VertexId ego, std::span<VertexId> row) {
    for_each_seen(ego, [place = row.begin()](VertexId vertex) mutable { *place++ = vertex; });
  };
  egos.views = adopt_graph(make_rows<VertexId>(context, count, size_of, fill), {});
  return egos;
}

EgoViews view_egos(const Graph& whole, const EgoOptions& options, const Context& context) {
  const Graph graph = backbone_of(whole, Grades(whole, context), context);
  EgoViews egos = bound_views(graph, options, context);
  if (!egos.is_bounded) return egos;
  const auto hubs = indices_where(context, graph.vertex_count(),
                                  [&](VertexId v) { return is_hub(graph, v, options); });
  const auto sampled = indices_where(context, graph.vertex_count(), [&](VertexId v) {
    return affordable_share(graph, v, options) < 1;
  });
  if (!hubs.empty()) {
    egos.notes.push_back(
        advice("left {} with over {} neighbours out of others' ego networks; see `max_degree`",
               name_some(graph, hubs), with_commas(options.max_degree)));
  }
  if (!sampled.empty()) {
    egos.notes.push_back(
        advice("sampled the ego networks of {}; see `max_work`", name_some(graph, sampled)));
  }
  return egos;
}

}  // namespace pcma
