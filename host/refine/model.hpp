#pragma once

#include <atomic>
#include <cmath>
#include <vector>

#include "core/prefetch.hpp"
#include "core/rows.hpp"
#include "graph/cover.hpp"
#include "graph/matcher.hpp"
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

/// Finds the links within one community at a time.
class LinkFinder {
 public:
  explicit LinkFinder(const Graph& graph) : graph_(graph) {}

  /// Calls `visit(i, j, k)` for each link of `members[i]` to `members[j]`, which is its kth
  /// neighbour.
  template <class Visit>
  void for_each_link(std::span<const Member> members, Visit visit) {
    vertices_.resize(members.size());
    std::ranges::transform(members, vertices_.begin(), &Member::vertex);
    matcher_.for_each_link(vertices_, graph_, [&](Matcher::Match link) {
      visit(link.list, link.member, link.position);
    });
  }

 private:
  const Graph& graph_;
  Buffer<VertexId> vertices_;
  Matcher matcher_;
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
  void replace(std::span<const Member> removed, std::span<const Member> added, LinkFinder& finder);

 private:
  Graph graph_;
  std::span<const std::uint64_t> offsets_;
  Buffer<Units> units_;
};

}  // namespace pcma
