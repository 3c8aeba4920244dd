#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "pcma/steps.hpp"

namespace pcma {

/// g = (Σ S² − w) / (w·(l − 1)) with w = Σ S: the paper's mean overlap, without the merge history.
inline double cohesion(std::span<const std::uint32_t> scores, std::size_t partials) {
  if (partials == 1) return 1;
  double weight = 0;
  double squares = 0;
  for (const double score : scores) {
    weight += score;
    squares += score * score;
  }
  return (squares - weight) / (weight * (static_cast<double>(partials) - 1));
}

/// Calls `visit(vertex, S')` for each member of a merged community, in ascending order.
template <class Visit>
void for_each_member(const MergedCommunities& merged, std::size_t index, Visit visit) {
  const auto members = merged.members[index];
  const auto egos = merged.egos[index];
  auto ego = egos.begin();
  for (std::size_t i = 0; i < members.size(); ++i) {
    std::uint32_t score = merged.scores[index][i];
    for (; ego != egos.end() && *ego <= members[i]; ++ego) score -= *ego == members[i] ? 1 : 0;
    visit(members[i], score);
  }
}

/// The order of a result: the larger community first, then by members.
inline bool comes_first(std::span<const VertexId> a, std::span<const VertexId> b) {
  if (a.size() != b.size()) return a.size() > b.size();
  return std::ranges::lexicographical_compare(a, b);
}

}  // namespace pcma
