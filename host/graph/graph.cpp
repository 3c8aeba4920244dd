#include "pcma/graph.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "graph/storage.hpp"

namespace pcma {

Graph::Graph() : offsets_(Labels{}.offsets()), label_offsets_(offsets_) {}

std::optional<VertexId> Graph::find(std::string_view label) const {
  const auto starts = label_offsets_.first(vertex_count());
  const auto vertex_of = [&](const std::uint64_t& start) {
    return static_cast<VertexId>(&start - starts.data());
  };
  const auto found = std::partition_point(starts.begin(), starts.end(), [&](const auto& start) {
    return label_less(this->label(vertex_of(start)), label);
  });
  if (found == starts.end() || this->label(vertex_of(*found)) != label) return std::nullopt;
  return vertex_of(*found);
}

Graph adopt_graph(Ragged<VertexId> adjacency, Labels labels, Buffer<double> weights) {
  const auto storage = std::make_shared<const std::tuple<Ragged<VertexId>, Labels, Buffer<double>>>(
      std::move(adjacency), std::move(labels), std::move(weights));
  const auto& [rows, names, kept_weights] = *storage;
  return detail::GraphAccess::over(
      {rows.offsets(), rows.values(), names.offsets(), names.values(), kept_weights}, storage);
}

Graph with_links(const Graph& graph, Ragged<VertexId> adjacency) {
  const auto storage =
      std::make_shared<const std::pair<Ragged<VertexId>, Graph>>(std::move(adjacency), graph);
  const GraphArrays arrays = arrays_of(graph);
  return detail::GraphAccess::over(
      {storage->first.offsets(), storage->first.values(), arrays.label_offsets, arrays.labels},
      storage);
}

Graph without_weights(const Graph& graph) {
  GraphArrays arrays = arrays_of(graph);
  arrays.weights = {};
  return detail::GraphAccess::over(arrays, std::make_shared<const Graph>(graph));
}

Graph edges_from_weight(const Graph& graph, double least, const Context& context) {
  const auto is_kept = [&](double weight) { return weight >= least; };
  auto rows = blank_rows<VertexId>(running_sums(context, graph.vertex_count(), [&](VertexId v) {
    return std::ranges::count_if(graph.weights(v), is_kept);
  }));
  Buffer<double> weights(rows.values().size());
  for_each_index(context, rows.size(), [&](VertexId vertex) {
    std::uint64_t place = rows.offsets()[vertex];
    for (std::size_t link = 0; link < graph.degree(vertex); ++link) {
      if (!is_kept(graph.weights(vertex)[link])) continue;
      weights[place] = graph.weights(vertex)[link];
      rows.values()[place++] = graph.neighbours(vertex)[link];
    }
  });
  const auto label_of = [&](VertexId vertex) { return graph.label(vertex); };
  return adopt_graph(std::move(rows), copy_rows<char>(context, graph.vertex_count(), label_of),
                     std::move(weights));
}

}  // namespace pcma
