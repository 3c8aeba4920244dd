#include "model/splits.hpp"

#include <array>
#include <queue>

#include "core/random.hpp"
#include "core/search.hpp"
#include "graph/cover.hpp"
#include "graph/matcher.hpp"
#include "graph/significance.hpp"

namespace pcma {
namespace {

// Halves that are worth having stand out so far that the power method finds them this soon.
constexpr int kPowerSteps = 12;

// With fewer links a member than this, a walk mixes slowly, and takes more steps. The cut is rough
// too, so it is tried even at a small loss for each member. A merger undoes it if it was wrong.
constexpr std::size_t kThinLinks = 6;
constexpr int kThinPowerSteps = 30;
constexpr double kThinAllowance = 0.3;

/// Bisects one community at a time, reusing its memory.
class Bisector {
 public:
  Bisector(const Model& model, std::uint64_t key) : model_(model), key_(key) {}

  /// Cuts `members` in two, and returns what that gains. It is −∞ if a half would be too small.
  double cut(std::span<const VertexId> members) {
    if (members.size() < 2 * kMinMembers) return -HUGE_VAL;
    find_links(members);
    if (links_.empty()) return -HUGE_VAL;
    find_fiedler_vector(members);
    return gain() + (is_thin() ? kThinAllowance * static_cast<double>(members.size()) : 0);
  }

  /// Those of the last cut, which was of `members`.
  void add_halves(std::span<const VertexId> members, Cover& halves) const {
    for (const bool side : {false, true}) {
      std::vector<VertexId> half;
      for (std::size_t i = 0; i < members.size(); ++i) {
        if (side_of(i) == side) half.push_back(members[i]);
      }
      halves.push_back(half);
    }
  }

 private:
  // A small community never counts as thin, since it cannot have many links.
  bool is_thin() const {
    return 2 * links_.size() < kThinLinks * degrees_.size() && degrees_.size() > 4 * kThinLinks;
  }

  bool side_of(std::size_t member) const { return fiedler_[member] > 0; }

  // Each link once.
  void find_links(std::span<const VertexId> members) {
    links_.clear();
    degrees_.assign(members.size(), 0);
    lists_.clear();
    for (const VertexId member : members) {
      const auto all = model_.strong.neighbours(member);
      lists_.push_back(all.subspan(count_below(all, member)));
    }
    matcher_.for_each_match(members, lists_, [&](Matcher::Match link) {
      links_.push_back({link.list, link.member});
      ++degrees_[link.list];
      ++degrees_[link.member];
    });
  }

  // The slowest mode of a lazy random walk: each member moves toward the mean of its neighbours.
  void find_fiedler_vector(std::span<const VertexId> members) {
    fiedler_.resize(members.size());
    for (std::size_t i = 0; i < members.size(); ++i)
      fiedler_[i] = static_cast<float>(Random(key_ + members[i]).uniform());
    const int steps = is_thin() ? kThinPowerSteps : kPowerSteps;
    for (int step = 0; step < steps; ++step) {
      sums_.assign(members.size(), 0);
      for (const auto [a, b] : links_) {
        sums_[a] += fiedler_[b];
        sums_[b] += fiedler_[a];
      }
      const float mean =
          std::reduce(sums_.begin(), sums_.end()) / static_cast<float>(2 * links_.size());
      for (std::size_t i = 0; i < members.size(); ++i)
        fiedler_[i] = (fiedler_[i] - mean) / 2 + sums_[i] / std::max(1.0F, degrees_[i]) - mean;
    }
  }

  // The reverse of a merger of two communities that share no one.
  double gain() const {
    std::array<double, 2> sizes = {};
    std::array<double, 2> volumes = {};
    for (std::size_t i = 0; i < fiedler_.size(); ++i) {
      ++sizes[side_of(i) ? 1 : 0];
      volumes[side_of(i) ? 1 : 0] += degrees_[i];
    }
    if (std::min(sizes[0], sizes[1]) < kMinMembers) return -HUGE_VAL;
    const auto crossing = static_cast<double>(std::ranges::count_if(
        links_, [&](Edge link) { return side_of(link.source) != side_of(link.target); }));
    const double size = sizes[0] + sizes[1];
    double gain =
        Cut{volumes[0], volumes[1], crossing}.surprise() + model_.description_length(size);
    double bonus = -simple_graph_bonus(static_cast<double>(links_.size()), size);
    for (const int side : {0, 1}) {
      gain -= model_.description_length(sizes[side]);
      bonus += simple_graph_bonus((volumes[side] - crossing) / 2, sizes[side]);
    }
    return gain + std::max(0.0, bonus);
  }

  const Model& model_;
  std::uint64_t key_;
  Matcher matcher_;
  std::vector<IdList> lists_;
  std::vector<Edge> links_;
  std::vector<float> degrees_;
  std::vector<float> fiedler_;
  std::vector<float> sums_;
};

}  // namespace

Splits find_splits(const Model& model, std::uint64_t key, const Context& context) {
  const Cover members = members_of(model, context);
  const std::size_t grain = even_grain(members.size(), 32);
  Fates fates(members.size());
  std::vector<Cover> halves(ceil_div(members.size(), grain));
  PerWorker<Bisector> bisectors(context);
  for_chunks(context, members.size(), grain, [&](const Chunk& chunk) {
    for (CommunityId id = chunk.begin; id < chunk.end; ++id) {
      Bisector& bisector = bisectors.get(chunk, model, key);
      fates[id] = bisector.cut(members[id]) > 0 ? kDropped : id;
      if (fates[id] == kDropped) bisector.add_halves(members[id], halves[chunk.index]);
    }
  });
  return {std::move(fates), concatenate(context, std::move(halves))};
}

Cover split_until(const Model& model, Cover cover, std::size_t count, std::uint64_t key,
                  const Context& context) {
  Bisector bisector(model, key);
  std::priority_queue<std::pair<double, std::size_t>> best_cuts;
  std::vector<bool> is_split;
  for (std::size_t left = cover.size(); left < count; ++left) {
    check_stop(context);
    for (; is_split.size() < cover.size(); is_split.push_back(false)) {
      if (const double gain = bisector.cut(cover[is_split.size()]); gain > -HUGE_VAL)
        best_cuts.emplace(gain, is_split.size());
    }
    if (best_cuts.empty()) break;
    const std::size_t id = best_cuts.top().second;
    best_cuts.pop();
    is_split[id] = true;
    const std::vector<VertexId> members(cover[id].begin(), cover[id].end());
    bisector.cut(members);
    bisector.add_halves(members, cover);
  }
  is_split.resize(cover.size());
  return pick(cover, indices_where(context, cover.size(), [&](auto id) { return !is_split[id]; }),
              context);
}

}  // namespace pcma
