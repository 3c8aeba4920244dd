#pragma once

#include <gtest/gtest.h>

#include <set>
#include <string>
#include <vector>

#include "pcma/pcma.hpp"

// Small graphs and covers for tests.

namespace pcma::test {

using Rows = std::vector<std::vector<std::uint32_t>>;

Rows rows_of(const Ragged<std::uint32_t>& rows);

/// The vertices `first..first + size`.
std::vector<VertexId> span_of(VertexId first, VertexId size);

/// The edges of a clique on `first..first + size`, appended to `edges`.
std::vector<Edge> clique(VertexId first, VertexId size, std::vector<Edge> edges = {});

/// Vertex 0 and `leaves` others.
std::vector<Edge> star(VertexId leaves);

/// The graph on as many vertices as `edges` name.
Graph graph_of(const std::vector<Edge>& edges);

Graph random_graph(VertexId vertices, double mean_degree, std::uint64_t seed);

/// A few overlapping communities that the paper's method finds well.
Benchmark small_planted(VertexId vertices = 600, std::uint64_t seed = 1);

/// `count` sets of 1 to `largest` of the first `vertices` vertices.
Cover random_cover(std::size_t count, VertexId vertices, std::size_t largest, std::uint64_t seed);

bool linked(const Graph& graph, VertexId a, VertexId b);

/// Whether `call` throws an `Error` of that fault, whose message holds `words`.
testing::AssertionResult fails(const std::function<void()>& call, Fault fault,
                               std::string_view words);

/// `graph` with the weight `weight_of(a, b)` on each edge, where a < b.
Graph weighted(const Graph& graph, const std::function<double(VertexId, VertexId)>& weight_of);

/// Blocks in blocks. For each of `sizes`, a vertex links to `links` random others in its block of
/// that size.
Graph nested_blocks(VertexId vertices, std::initializer_list<VertexId> sizes,
                    std::initializer_list<int> links);

/// The runs of `size` vertices.
Cover blocks_of(VertexId vertices, VertexId size);

/// `nested_blocks` at one scale: a vertex links to `inner` others in its block, and `outer`
/// anywhere.
Benchmark block_model(VertexId count, VertexId size, int inner, int outer);

/// Gaussian clouds, each `distance` along an axis of its own. A point links to its 15 nearest.
Benchmark clouds(VertexId count, VertexId size, std::size_t dimensions, double distance);

/// Each edge once.
std::vector<Edge> edges_of(const Graph& graph);

/// The disjoint union, and `links` random edges. The vertices of `first` keep their numbers.
Benchmark beside(const Benchmark& first, const Benchmark& second, int links = 0);

/// Whether the subgraph of each community is connected, by a plain search.
bool are_connected(const Graph& graph, const Cover& cover);

}  // namespace pcma::test
