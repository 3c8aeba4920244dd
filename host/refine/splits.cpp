#include "refine/splits.hpp"

#include <array>

#include "core/random.hpp"
#include "core/search.hpp"
#include "graph/cover.hpp"
#include "graph/matcher.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// Halves that are worth having stand out so far that the power method finds them this soon.
constexpr int kPowerSteps = 12;

/// Bisects one community at a time, reusing its memory.
class Bisector {
 public:
  explicit Bisector(const Model& model) : model_(model) {}

  /// Adds the two halves of `members` to `halves`, if they gain. Returns whether they do.
  bool split(std::span<const VertexId> members, Cover& halves) {
    find_links(members);
    if (links_.empty()) return false;
    lean(members);
    if (gain() <= 0) return false;
    for (const bool side : {false, true}) {
      std::vector<VertexId> half;
      for (std::size_t i = 0; i < members.size(); ++i) {
        if (side_of(i) == side) half.push_back(members[i]);
      }
      halves.push_back(half);
    }
    return true;
  }

 private:
  bool side_of(std::size_t member) const { return leanings_[member] > 0; }

  // Each link once.
  void find_links(std::span<const VertexId> members) {
    links_.clear();
    degrees_.assign(members.size(), 0);
    lists_.clear();
    for (const VertexId member : members) {
      const auto all = model_.graph.neighbours(member);
      lists_.push_back(all.subspan(count_below(all, member)));
    }
    matcher_.for_each_match(members, lists_, [&](Matcher::Match link) {
      links_.push_back({link.list, link.member});
      ++degrees_[link.list];
      ++degrees_[link.member];
    });
  }

  // The slowest mode of a lazy random walk: each member moves toward the mean of its neighbours.
  void lean(std::span<const VertexId> members) {
    leanings_.resize(members.size());
    for (std::size_t i = 0; i < members.size(); ++i)
      leanings_[i] = static_cast<float>(Random(members[i]).uniform());
    for (int step = 0; step < kPowerSteps; ++step) {
      pulls_.assign(members.size(), 0);
      for (const auto [a, b] : links_) {
        pulls_[a] += leanings_[b];
        pulls_[b] += leanings_[a];
      }
      const float mean =
          std::reduce(pulls_.begin(), pulls_.end()) / static_cast<float>(2 * links_.size());
      for (std::size_t i = 0; i < members.size(); ++i)
        leanings_[i] = (leanings_[i] - mean) / 2 + pulls_[i] / std::max(1.0F, degrees_[i]) - mean;
    }
  }

  // The reverse of a merger of two communities that share no one.
  double gain() const {
    std::array<double, 2> sizes = {};
    std::array<double, 2> volumes = {};
    for (std::size_t i = 0; i < leanings_.size(); ++i) {
      ++sizes[side_of(i) ? 1 : 0];
      volumes[side_of(i) ? 1 : 0] += degrees_[i];
    }
    if (std::min(sizes[0], sizes[1]) < kMinMembers) return 0;
    const auto crossing = static_cast<double>(std::ranges::count_if(
        links_, [&](Edge link) { return side_of(link.source) != side_of(link.target); }));
    const double size = sizes[0] + sizes[1];
    double gain = Cut{volumes[0], volumes[1], crossing}.surprise() + model_.naming_price(size);
    double bonus = -simple_graph_bonus(static_cast<double>(links_.size()), size);
    for (const int side : {0, 1}) {
      gain -= model_.naming_price(sizes[side]);
      bonus += simple_graph_bonus((volumes[side] - crossing) / 2, sizes[side]);
    }
    return gain + std::max(0.0, bonus);
  }

  const Model& model_;
  Matcher matcher_;
  std::vector<IdList> lists_;
  std::vector<Edge> links_;
  std::vector<float> degrees_;
  std::vector<float> leanings_;
  std::vector<float> pulls_;
};

}  // namespace

Splits find_splits(const Model& model, const Context& context) {
  constexpr std::size_t kGrain = 32;
  const Cover members = members_of(model, context);
  Fates fates(members.size());
  std::vector<Cover> halves(ceil_div(members.size(), kGrain));
  PerWorker<Bisector> bisectors(context);
  for_chunks(context, members.size(), kGrain, [&](const Chunk& chunk) {
    for (CommunityId id = chunk.begin; id < chunk.end; ++id) {
      const bool splits = members[id].size() >= 2 * kMinMembers &&
                          bisectors.get(chunk, model).split(members[id], halves[chunk.index]);
      fates[id] = splits ? kDropped : id;
    }
  });
  return {std::move(fates), concatenate(context, std::move(halves))};
}

}  // namespace pcma
