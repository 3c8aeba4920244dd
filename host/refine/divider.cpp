// A community is divided when its own subgraph has two blocks that pay for naming them, against a
// null that keeps the degrees within it, and that have under half the edges between them that
// chance would give. Ball's EM with two colours proposes the blocks.

#include "refine/divider.hpp"

#include "ego/rules.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

constexpr std::uint32_t kIterations = 20;
constexpr int kSweeps = 3;
constexpr double kMaxCrossing = 0.5;

// A member is in both parts if its pull to the other is this near its pull to its own.
constexpr double kShared = 0.8;

}  // namespace

std::vector<std::vector<Member>> Divider::divide(std::span<const Member> members,
                                                 std::uint32_t starts) {
  if (members.size() < 2 * kMinMembers) return {};
  cut_out(members);
  Sides best;
  double best_worth = 0;
  for (std::uint32_t start = 0; start < starts && !edges_.empty(); ++start) {
    Sides sides = bisect(start_key(0, members.front().vertex, start));
    const double own_worth = worth(sides);
    if (own_worth <= best_worth) continue;
    best_worth = own_worth;
    best = std::move(sides);
  }
  if (best.empty()) return {};

  std::array<std::vector<Member>, 2> halves;
  const auto volume = volumes(best);
  for (std::uint32_t i = 0; i < members.size(); ++i) {
    const auto links = links_to(best, i);
    const int own = best[i];
    if (degrees_[i] != 0) halves[own].push_back(members[i]);
    if (links[1 - own] * volume[own] > kShared * links[own] * volume[1 - own])
      halves[1 - own].push_back(members[i]);
  }

  std::vector<std::vector<Member>> parts;
  for (std::vector<Member>& half : halves) {
    if (half.size() == members.size()) return {};
    auto pieces = divide(half, starts);
    if (pieces.empty() && half.size() >= kMinMembers) parts.push_back(std::move(half));
    std::ranges::move(pieces, std::back_inserter(parts));
  }
  return parts;
}

void Divider::cut_out(std::span<const Member> members) {
  vertices_.resize(members.size());
  std::ranges::transform(members, vertices_.begin(), &Member::vertex);
  degrees_.assign(members.size(), 0);
  edges_.clear();
  neighbours_.clear();
  finder_.for_each_link(members, [&](std::uint32_t i, std::uint32_t j, std::uint32_t /*k*/) {
    ++degrees_[i];
    neighbours_.push_back(j);
    if (i < j) edges_.push_back({i, j});
  });
  starts_.resize(members.size());
  std::exclusive_scan(degrees_.begin(), degrees_.end(), starts_.begin(), std::size_t{0});
}

// Each member takes its stronger colour, and then moves wherever it has more links than chance.
Divider::Sides Divider::bisect(std::uint32_t key) {
  const EndsTable ends = em_.fit({0, vertices_, degrees_, edges_}, {2, key, kIterations, 0});
  Sides sides(vertices_.size());
  for (std::size_t i = 0; i < sides.size(); ++i) sides[i] = ends[i][1] > ends[i][0] ? 1 : 0;
  auto volume = volumes(sides);
  bool moved = true;
  for (int sweep = 0; sweep < kSweeps && std::exchange(moved, false); ++sweep) {
    for (std::uint32_t i = 0; i < sides.size(); ++i) {
      const auto links = links_to(sides, i);
      volume[sides[i]] -= degrees_[i];
      const double by_chance = degrees_[i] * (volume[1] - volume[0]) / (2.0 * edges_.size());
      const std::uint8_t side = links[1] - links[0] > by_chance ? 1 : 0;
      moved = std::exchange(sides[i], side) != side || moved;
      volume[side] += degrees_[i];
    }
  }
  return sides;
}

double Divider::worth(const Sides& sides) const {
  const auto volume = volumes(sides);
  const auto crossing =
      std::ranges::count_if(edges_, [&](Edge e) { return sides[e.source] != sides[e.target]; });
  const Cut cut{volume[0], volume[1], static_cast<double>(crossing)};
  if (cut.edges >= kMaxCrossing * cut.expected_edges()) return 0;
  return cut.surprise() - log_choose(sides.size(), std::ranges::count(sides, 1));
}

std::array<double, 2> Divider::volumes(const Sides& sides) const {
  std::array<double, 2> sums = {};
  for (std::size_t i = 0; i < sides.size(); ++i) sums[sides[i]] += degrees_[i];
  return sums;
}

std::array<double, 2> Divider::links_to(const Sides& sides, std::uint32_t i) const {
  std::uint32_t to_second = 0;
  for (const std::uint32_t j : std::span(neighbours_).subspan(starts_[i], degrees_[i]))
    to_second += sides[j];
  return {static_cast<double>(degrees_[i] - to_second), static_cast<double>(to_second)};
}

}  // namespace pcma
