#include "merge/score_row.hpp"

#include <algorithm>

namespace pcma {
namespace {

// Members arrive in no pattern that a branch predictor could learn, so this search and the walks
// below choose by arithmetic. `members` is not empty.
std::size_t first_not_below(std::span<const VertexId> members, VertexId vertex) {
  const VertexId* first = members.data();
  for (std::size_t size = members.size(); size > 1; size -= size / 2) {
    first += first[size / 2 - 1] < vertex ? size / 2 : 0;
  }
  return first - members.data() + (*first < vertex ? 1 : 0);
}

// A row this many times longer than the other is searched, not walked.
constexpr std::size_t kSearchRatio = 4;

std::pair<const ScoreRow&, const ScoreRow&> shorter_first(const ScoreRow& a, const ScoreRow& b) {
  if (a.members().size() <= b.members().size()) return {a, b};
  return {b, a};
}

}  // namespace

std::uint64_t overlap(const ScoreRow& a, const ScoreRow& b) {
  const auto [small, large] = shorter_first(a, b);
  const auto few = small.members();
  const auto many = large.members();
  std::uint64_t sum = 0;
  if (many.size() > kSearchRatio * few.size()) {
    for (std::size_t i = 0; i < few.size(); ++i) {
      const std::size_t j = std::min(first_not_below(many, few[i]), many.size() - 1);
      sum += std::uint64_t{few[i] == many[j]} * small.score(i) * large.score(j);
    }
    return sum;
  }
  for (std::size_t i = 0, j = 0; i < few.size() && j < many.size();) {
    const VertexId x = few[i];
    const VertexId y = many[j];
    sum += std::uint64_t{x == y} * small.score(i) * large.score(j);
    i += std::size_t{x <= y};
    j += std::size_t{y <= x};
  }
  return sum;
}

ScoreRow operator+(const ScoreRow& a, const ScoreRow& b) {
  const auto [small, large] = shorter_first(a, b);
  const auto few = small.members();
  const auto many = large.members();
  const std::size_t most = few.size() + many.size();
  auto* members = new std::uint32_t[2 * most];
  std::uint32_t* scores = members + most;

  std::size_t size = 0;
  std::size_t i = 0;
  std::size_t j = 0;
  const auto copy_run = [&](const ScoreRow& row, std::size_t& from, std::size_t to) {
    std::copy(row.data_ + from, row.data_ + to, members + size);
    for (; from < to; ++from) scores[size++] = row.score(from);
  };
  const bool skip_ahead = many.size() > kSearchRatio * kSearchRatio * few.size();
  while (i < few.size() && j < many.size()) {
    if (skip_ahead) {
      copy_run(large, j, std::min(j + first_not_below(many.subspan(j), few[i]), many.size() - 1));
    }
    const std::uint32_t take_small = few[i] <= many[j] ? 1 : 0;
    const std::uint32_t take_large = many[j] <= few[i] ? 1 : 0;
    members[size] = std::min(few[i], many[j]);
    scores[size++] = take_small * small.score(i) + take_large * large.score(j);
    i += take_small;
    j += take_large;
  }
  copy_run(small, i, few.size());
  copy_run(large, j, many.size());
  if (size < most) std::copy_n(scores, size, members + size);

  ScoreRow sum;
  sum.data_ = members;
  sum.size_ = static_cast<std::uint32_t>(size);
  sum.partials_ = a.partials_ + b.partials_;
  sum.weight_ = a.weight_ + b.weight_;
  return sum;
}

}  // namespace pcma
