#include "merge/score_row.hpp"

namespace pcma {

ScoreRow::ScoreRow(std::span<const ScoredVertex> members, Mass mass)
    : size_(members.size()), partials_(mass.partials), weight_(mass.weight) {
  auto* data = new std::uint32_t[2 * members.size()];
  for (std::size_t i = 0; i < members.size(); ++i) {
    data[i] = members[i].vertex;
    data[size_ + i] = members[i].score;
  }
  data_ = data;
}

std::uint64_t overlap(const ScoreRow& a, const ScoreRow& b) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0, j = 0; i < a.members().size() && j < b.members().size();) {
    const VertexId x = a.members()[i];
    const VertexId y = b.members()[j];
    if (x == y) sum += std::uint64_t{a.score(i)} * b.score(j);
    if (x <= y) ++i;
    if (y <= x) ++j;
  }
  return sum;
}

}  // namespace pcma
