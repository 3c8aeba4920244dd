#include "pcma/graph.hpp"

#include <algorithm>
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

Graph adopt_graph(Ragged<VertexId> adjacency, Labels labels) {
  const auto storage = std::make_shared<const std::pair<Ragged<VertexId>, Labels>>(
      std::move(adjacency), std::move(labels));
  const auto& [rows, names] = *storage;
  return detail::GraphAccess::over({rows.offsets(), rows.values(), names.offsets(), names.values()},
                                   storage);
}

}  // namespace pcma
