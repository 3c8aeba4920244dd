#pragma once

#include <atomic>
#include <cmath>
#include <vector>

#include "core/prefetch.hpp"
#include "core/rows.hpp"
#include "graph/cover.hpp"
#include "graph/storage.hpp"

// The model is Ball's, with a background. The number of edges between u and v is Poisson with mean
//
//     ε·d_u·d_v/2m + Σ_C φ_uC·φ_vC
//
// over the communities that hold both. A community has to pay, in log-likelihood, for naming its
// members. docs/method.md has the details.

namespace pcma {

struct Member {
  VertexId vertex;
  float strength;  ///< φ

  bool operator==(const Member&) const = default;
};

struct FittedCommunity {
  std::vector<Member> members;  ///< Ascending. None, if it does not pay for itself.
  float gain = 0;               ///< In log-likelihood, less the cost of its description.
  float edges = 0;              ///< How many edges it accounts for.
};

/// A worker's map from each vertex to its place in the community at hand. Between uses it is empty.
class Places {
 public:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  explicit Places(const Graph& graph) : graph_(graph), places_(graph.vertex_count(), kNone) {}

  std::uint32_t& operator[](VertexId vertex) { return places_[vertex]; }

  /// Calls `visit(i, j, k)` for each link of `members[i]` to `members[j]`, which is its kth
  /// neighbour.
  template <class Visit>
  void for_each_link(std::span<const Member> members, Visit visit) {
    for (std::uint32_t i = 0; i < members.size(); ++i) {
      places_[members[i].vertex] = i;
      prefetch(graph_.neighbours(members[i].vertex));
    }
    for (std::uint32_t i = 0; i < members.size(); ++i) {
      const auto neighbours = graph_.neighbours(members[i].vertex);
      const auto is_member = [&](VertexId vertex) { return places_[vertex] != kNone; };
      for (const std::uint32_t k : positions_where(neighbours, is_member))
        visit(i, places_[neighbours[k]], k);
    }
    for (const Member member : members) places_[member.vertex] = kNone;
  }

  /// Without a branch, since which neighbours pass follows no pattern. Valid until the next call.
  template <class Passes>
  std::span<const std::uint32_t> positions_where(std::span<const VertexId> vertices,
                                                 Passes passes) {
    if (positions_.size() <= vertices.size()) positions_.resize(2 * vertices.size() + 1);
    std::uint32_t* end = positions_.data();
    const auto count = static_cast<std::uint32_t>(vertices.size());
#pragma GCC unroll 4
    for (std::uint32_t k = 0; k < count; ++k) {
      *end = k;
      end += std::size_t{passes(vertices[k])};
    }
    return {positions_.data(), end};
  }

 private:
  Graph graph_;
  Buffer<std::uint32_t> places_;
  Buffer<std::uint32_t> positions_;
};

/// The rate that the current communities give each edge.
///
/// Rates are whole numbers of small units, so that threads can add and remove them in any order
/// and get the same sums.
class EdgeRates {
 public:
  using Units = std::uint16_t;
  static constexpr float kUnit = 1.0F / 1024;

  EdgeRates(const Graph& graph, const Context& context);

  /// No community needs to give a simple graph more than one edge a pair.
  static Units between(float a, float b) {
    return static_cast<Units>(
        std::min(static_cast<std::int64_t>(a * b / kUnit), std::int64_t{1024}));
  }

  /// In the order of the vertex's neighbours.
  std::span<const Units> of(VertexId vertex) const {
    return std::span(units_).subspan(offsets_[vertex], graph_.degree(vertex));
  }

  /// Takes one community out and puts another in. Safe from several threads, while none reads.
  void replace(std::span<const Member> removed, std::span<const Member> added, Places& places);

 private:
  Graph graph_;
  std::span<const std::uint64_t> offsets_;
  Buffer<Units> units_;
};

}  // namespace pcma
