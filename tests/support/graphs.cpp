#include "support/graphs.hpp"

#include <cmath>

#include <algorithm>
#include <numeric>

#include <numbers>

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

Benchmark block_model(VertexId count, VertexId size, int inner, int outer) {
  return {nested_blocks(count * size, {size, count * size}, {inner, outer}),
          blocks_of(count * size, size)};
}

Benchmark clouds(VertexId count, VertexId size, std::size_t dimensions, double distance) {
  constexpr int kNearest = 15;
  const VertexId total = count * size;
  Random random(1);
  std::vector<double> points(total * dimensions);
  for (double& x : points)
    x = std::sqrt(2 * random.exponential()) * std::cos(2 * std::numbers::pi * random.uniform());
  for (VertexId v = 0; v < total; ++v) points[v * dimensions + v / size % dimensions] += distance;

  std::vector<Edge> edges;
  std::vector<std::pair<double, VertexId>> others(total);
  for (VertexId v = 0; v < total; ++v) {
    const double* const own = points.data() + v * dimensions;
    for (VertexId u = 0; u < total; ++u) {
      const double* const other = points.data() + u * dimensions;
      double square = 0;
      for (std::size_t d = 0; d < dimensions; ++d)
        square += (own[d] - other[d]) * (own[d] - other[d]);
      others[u] = {square, u};
    }
    std::partial_sort(others.begin(), others.begin() + kNearest + 1, others.end());
    for (int i = 1; i <= kNearest; ++i) edges.push_back({v, others[i].second});
  }
  return {make_graph(total, edges), blocks_of(total, size)};
}

std::vector<Edge> edges_of(const Graph& graph) {
  std::vector<Edge> edges;
  for (VertexId v = 0; v < graph.vertex_count(); ++v) {
    for (const VertexId other : graph.neighbours(v)) {
      if (v < other) edges.push_back({v, other});
    }
  }
  return edges;
}

Benchmark beside(const Benchmark& first, const Benchmark& second, int links) {
  const auto shift = static_cast<VertexId>(first.graph.vertex_count());
  const std::size_t total = shift + second.graph.vertex_count();
  std::vector<Edge> edges = edges_of(first.graph);
  for (const auto [a, b] : edges_of(second.graph)) edges.push_back({shift + a, shift + b});
  Random random(1);
  for (int i = 0; i < links; ++i)
    edges.push_back(
        {static_cast<VertexId>(random.below(total)), static_cast<VertexId>(random.below(total))});
  Cover truth = first.truth;
  for (auto members : rows_of(second.truth)) {
    for (VertexId& member : members) member += shift;
    truth.push_back(members);
  }
  return {make_graph(total, edges), truth};
}

bool are_connected(const Graph& graph, const Cover& cover) {
  return std::ranges::all_of(cover, [&](auto members) {
    std::set<VertexId> unseen(members.begin() + 1, members.end());
    std::vector<VertexId> reached = {members.front()};
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const VertexId other : graph.neighbours(reached[i])) {
        if (unseen.erase(other) != 0) reached.push_back(other);
      }
    }
    return unseen.empty();
  });
}

}  // namespace pcma::test
