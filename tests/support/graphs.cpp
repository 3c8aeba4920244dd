#include "support/graphs.hpp"

#include <algorithm>
#include <numeric>

#include "core/random.hpp"
#include "graph/cover.hpp"

namespace pcma::test {

namespace {

std::uint64_t varied(std::uint64_t seed) {
  const char* const other = std::getenv("PCMA_TEST_SEED");
  return other == nullptr ? seed : subkey(seed, std::stoull(other));
}

}  // namespace

std::vector<VertexId> span_of(VertexId first, VertexId size) {
  std::vector<VertexId> vertices(size);
  std::iota(vertices.begin(), vertices.end(), first);
  return vertices;
}

Rows rows_of(const Ragged<std::uint32_t>& rows) {
  Rows copy;
  for (const auto row : rows) copy.emplace_back(row.begin(), row.end());
  return copy;
}

std::vector<Edge> clique(VertexId first, VertexId size, std::vector<Edge> edges) {
  for (VertexId i = 0; i < size; ++i) {
    for (VertexId j = 0; j < i; ++j) edges.push_back({first + j, first + i});
  }
  return edges;
}

std::vector<Edge> star(VertexId leaves) {
  std::vector<Edge> edges;
  for (VertexId leaf = 1; leaf <= leaves; ++leaf) edges.push_back({0, leaf});
  return edges;
}

Graph graph_of(const std::vector<Edge>& edges) {
  VertexId count = 0;
  for (const auto [source, target] : edges) count = std::max({count, source + 1, target + 1});
  return make_graph(count, edges);
}

Graph random_graph(VertexId vertices, double mean_degree, std::uint64_t seed) {
  return generate_planted({.vertices = vertices,
                           .background_degree = mean_degree,
                           .memberships = 0,
                           .seed = varied(seed)})
      .graph;
}

Benchmark small_planted(VertexId vertices, std::uint64_t seed) {
  return generate_planted({.vertices = vertices,
                           .background_degree = 3,
                           .community_size = 25,
                           .memberships = 1,
                           .density = 0.5,
                           .seed = varied(seed)});
}

Cover random_cover(std::size_t count, VertexId vertices, std::size_t largest, std::uint64_t seed) {
  Random random(seed);
  Cover cover;
  for (std::size_t i = 0; i < count; ++i) {
    std::vector<VertexId> members(1 + random.below(largest));
    for (VertexId& member : members) member = random.below(vertices);
    add_community(members, cover);
  }
  return cover;
}

bool linked(const Graph& graph, VertexId a, VertexId b) {
  return std::ranges::binary_search(graph.neighbours(a), b);
}

testing::AssertionResult fails(const std::function<void()>& call, Fault fault,
                               std::string_view words) {
  try {
    call();
  } catch (const Error& error) {
    const bool says_so = std::string_view(error.what()).find(words) != std::string_view::npos;
    return testing::AssertionResult(error.fault() == fault && says_so)
           << "fault " << static_cast<int>(error.fault()) << ": " << error.what();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

Graph weighted(const Graph& graph, const std::function<double(VertexId, VertexId)>& weight_of) {
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (VertexId a = 0; a < graph.vertex_count(); ++a) {
    for (const VertexId b : graph.neighbours(a)) {
      if (a > b) continue;
      edges.push_back({a, b});
      weights.push_back(weight_of(a, b));
    }
  }
  return graph_of_arcs({.arcs = edges,
                        .vertex_count = static_cast<VertexId>(graph.vertex_count()),
                        .weights = weights});
}

Graph nested_blocks(VertexId vertices, std::initializer_list<VertexId> sizes,
                    std::initializer_list<int> links) {
  Random random(vertices);
  std::vector<Edge> edges;
  for (VertexId v = 0; v < vertices; ++v) {
    for (std::size_t depth = 0; depth < sizes.size(); ++depth) {
      const VertexId size = sizes.begin()[depth];
      for (int i = 0; i < links.begin()[depth]; ++i)
        edges.push_back({v, v / size * size + static_cast<VertexId>(random.below(size))});
    }
  }
  return make_graph(vertices, edges);
}

Cover blocks_of(VertexId vertices, VertexId size) {
  Cover blocks;
  for (VertexId first = 0; first < vertices; first += size) blocks.push_back(span_of(first, size));
  return blocks;
}

}  // namespace pcma::test
