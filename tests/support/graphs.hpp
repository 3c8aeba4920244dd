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

}  // namespace pcma::test
