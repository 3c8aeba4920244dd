#pragma once

#include <algorithm>
#include <vector>

#include "core/random.hpp"
#include "core/rows.hpp"
#include "graph/edge_batch.hpp"

namespace pcma {

inline void shuffle(std::span<std::uint32_t> values, Random& random) {
  for (std::size_t left = values.size(); left > 1; --left) {
    std::swap(values[left - 1], values[random.below(left)]);
  }
}

/// A simple graph that grows by the configuration model: the ends of links are paired at random.
class Wiring {
 public:
  /// No vertex gets more links than its `degrees`.
  Wiring(std::span<const std::uint32_t> degrees, const Context& context)
      : context_(context),
        rows_(blank_rows<VertexId>(
            running_sums(context, degrees.size(), [&](auto v) { return degrees[v]; }))),
        filled_(degrees.size()) {}

  /// Links `ends` in pairs that are new and that `allowed` accepts. It leaves in `ends` those that
  /// found no partner, and gives up on the rest once more than `tolerated` have.
  template <class Allowed>
  void pair_up(std::vector<VertexId>& ends, Random& random, std::size_t tolerated,
               Allowed allowed) {
    const auto fits = [&](VertexId a, VertexId b) {
      return a != b && allowed(a, b) && !linked(a, b);
    };
    shuffle(ends, random);
    // The pairs before `made` are links.
    std::size_t made = 0;
    const auto accept = [&](std::size_t pair) {
      link(ends[pair], ends[pair + 1]);
      std::swap(ends[made++], ends[pair]);
      std::swap(ends[made++], ends[pair + 1]);
    };
    for (std::size_t pair = 0; pair + 1 < ends.size(); pair += 2) {
      if (pair % 65536 == 0) check_stop(context_);
      if (fits(ends[pair], ends[pair + 1])) accept(pair);
    }
    for (std::size_t pair = made; pair + 1 < ends.size() && pair - made <= tolerated; pair += 2) {
      check_stop(context_);
      if (mend(ends[pair], ends[pair + 1], {ends.data(), made}, random, fits)) accept(pair);
    }
    ends.erase(ends.begin(), ends.begin() + static_cast<std::ptrdiff_t>(made));
  }

  /// Each link once.
  std::vector<Buffer<Edge>> edges() const {
    constexpr std::size_t kBlock = 8192;
    std::vector<Buffer<Edge>> blocks(ceil_div(filled_.size(), kBlock));
    for_chunks(context_, filled_.size(), kBlock, [&](const Chunk& chunk) {
      for (auto vertex = static_cast<VertexId>(chunk.begin); vertex < chunk.end; ++vertex) {
        for (const VertexId other : neighbours(vertex)) {
          if (vertex < other) blocks[chunk.index].push_back({vertex, other});
        }
      }
      blocks[chunk.index].shrink_to_fit();
    });
    return blocks;
  }

 private:
  /// Trades partners with random `links` until `a` and `b` fit. A trade may pass the misfit on, so
  /// it finds a way out even in a nearly complete community.
  template <class Fits>
  bool mend(VertexId& a, VertexId& b, std::span<VertexId> links, Random& random, Fits fits) {
    constexpr int kMostTries = 2000;
    for (int tries = 0; tries < kMostTries && !links.empty(); ++tries) {
      std::swap(a, b);
      const std::size_t place = random.below(links.size());
      const VertexId partner = links[place ^ 1];
      if (!fits(a, partner)) continue;
      unlink(links[place], partner);
      link(a, partner);
      std::swap(a, links[place]);
      if (fits(a, b)) return true;
    }
    return fits(a, b);
  }

  std::span<const VertexId> neighbours(VertexId vertex) const {
    return rows_[vertex].first(filled_[vertex]);
  }

  bool linked(VertexId a, VertexId b) const {
    if (filled_[a] > filled_[b]) std::swap(a, b);
    return std::ranges::count(neighbours(a), b) != 0;
  }

  void link(VertexId a, VertexId b) {
    rows_[a][filled_[a]++] = b;
    rows_[b][filled_[b]++] = a;
  }

  void unlink(VertexId a, VertexId b) {
    for (const auto& [vertex, other] : {std::pair(a, b), std::pair(b, a)}) {
      const auto row = rows_[vertex].first(filled_[vertex]--);
      *std::ranges::find(row, other) = row.back();
    }
  }

  const Context& context_;
  Ragged<VertexId> rows_;
  std::vector<std::uint32_t> filled_;
};

}  // namespace pcma
