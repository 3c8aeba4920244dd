#pragma once

#include <map>
#include <optional>
#include <queue>
#include <vector>

#include "merge/similarity.hpp"
#include "pcma/steps.hpp"

namespace pcma::test {

struct PlainCommunity {
  std::map<VertexId, std::uint32_t> scores;
  Mass mass = {};
  double cohesion = 1;
};

inline PlainCommunity plain_community(const MergedCommunities& merged, std::size_t index) {
  PlainCommunity community{.scores = {},
                           .mass = {0, static_cast<std::uint32_t>(merged.egos[index].size())}};
  for (std::size_t i = 0; i < merged.members[index].size(); ++i) {
    community.mass.weight += community.scores[merged.members[index][i]] = merged.scores[index][i];
  }
  return community;
}

inline std::uint64_t plain_overlap(const PlainCommunity& a, const PlainCommunity& b) {
  std::uint64_t sum = 0;
  for (const auto& [vertex, score] : a.scores) {
    if (b.scores.contains(vertex)) sum += std::uint64_t{score} * b.scores.at(vertex);
  }
  return sum;
}

/// The paper's first algorithm: a priority queue of all pairs, and g by its recurrence.
inline std::vector<PlainCommunity> merge_by_priority_queue(const Cover& partials,
                                                           double min_similarity) {
  std::vector<PlainCommunity> all;
  for (const auto members : partials) {
    all.push_back({.scores = {}, .mass = {members.size(), 1}});
    for (const VertexId vertex : members) all.back().scores[vertex] = 1;
  }

  struct Entry {
    Pairing pairing;
    std::pair<std::uint32_t, std::uint32_t> partials;  // They change when either side does.
    bool operator<(const Entry& other) const { return precedes(other.pairing, pairing); }
  };
  std::priority_queue<Entry> queue;
  const auto offer = [&](RowId a, RowId b) {
    if (all[a].scores.empty() || all[b].scores.empty() || a == b) return;
    const Pairing pairing{std::min(a, b), std::max(a, b), plain_overlap(all[a], all[b]),
                          capacity(all[a].mass, all[b].mass)};
    if (2.0 * pairing.overlap / pairing.capacity <= min_similarity) return;
    queue.push({pairing, {all[pairing.a].mass.partials, all[pairing.b].mass.partials}});
  };
  for (RowId a = 0; a < all.size(); ++a) {
    for (RowId b = 0; b < a; ++b) offer(a, b);
  }

  while (!queue.empty()) {
    const auto [pairing, partials_then] = queue.top();
    queue.pop();
    PlainCommunity& a = all[pairing.a];
    PlainCommunity& b = all[pairing.b];
    if (partials_then != std::pair(a.mass.partials, b.mass.partials)) continue;
    const auto pairs = [](Mass mass) { return mass.weight * (mass.partials - 1.0); };
    const Mass sum{a.mass.weight + b.mass.weight, a.mass.partials + b.mass.partials};
    a.cohesion = (pairs(a.mass) * a.cohesion + pairs(b.mass) * b.cohesion + 2.0 * pairing.overlap) /
                 pairs(sum);
    a.mass = sum;
    for (const auto& [vertex, score] : std::exchange(b, {}).scores) a.scores[vertex] += score;
    for (RowId other = 0; other < all.size(); ++other) offer(pairing.a, other);
  }
  std::erase_if(all, [](const PlainCommunity& community) { return community.scores.empty(); });
  return all;
}

}  // namespace pcma::test
