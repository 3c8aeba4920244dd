#pragma once

#include <algorithm>
#include <bit>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dominator_tree.hpp>
#include <span>
#include <unordered_map>
#include <vector>

namespace pcma::simt {

struct Turns {
  double of_warps = 0;
  double active = 0;  ///< Of lanes, as a profiler counts them.
  double useful = 0;  ///< The same, but what a whole team does alike counts once.
};

/// Plays the traces of a warp's lanes through one kernel as a GPU would. Lanes that part take
/// turns, and join at the first block that every way from there leads through. A turn is a basic
/// block.
class LockStep {
 public:
  struct Step {
    unsigned block;
    bool is_own;  ///< See `gpu::own_work`.
  };
  using Trace = std::vector<Step>;

  explicit LockStep(unsigned team_size) : team_size_(team_size) {}

  unsigned block_at(const void* address) {
    return blocks_.try_emplace(address, blocks_.size() + 1).first->second;
  }

  void play(std::span<const Trace> lanes) {
    if (lanes.front().empty()) return;
    find_joins(lanes_ = lanes);
    done_.assign(lanes.size(), 0);
    run(~0U, kExit);
  }

  const Turns& turns() const { return turns_; }

 private:
  static constexpr unsigned kExit = 0;
  using Ways = boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS>;

  unsigned block_of(unsigned lane, std::size_t step) const {
    return step < lanes_[lane].size() ? lanes_[lane][step].block : kExit;
  }

  // A join is a dominator, when the ways are walked back from the exit.
  void find_joins(std::span<const Trace> lanes) {
    const std::size_t known = num_edges(back_);
    successors_.resize(blocks_.size() + 1);
    for (unsigned lane = 0; lane < lanes.size(); ++lane) {
      for (std::size_t step = 0; step < lanes[lane].size(); ++step) {
        auto& after = successors_[block_of(lane, step)];
        if (std::ranges::find(after, block_of(lane, step + 1)) != after.end()) continue;
        add_edge(after.emplace_back(block_of(lane, step + 1)), block_of(lane, step), back_);
      }
    }
    if (num_edges(back_) == known) return;
    joins_.assign(num_vertices(back_), kExit);
    boost::lengauer_tarjan_dominator_tree(back_, kExit, joins_.data());
  }

  void run(unsigned mask, std::size_t join) {
    const auto next_of = [&](unsigned lane) { return block_of(lane, done_[lane]); };
    for (unsigned block = 0; (block = next_of(std::countr_zero(mask))) != join;) {
      ++turns_.of_warps;
      for (unsigned rest = mask; rest != 0; rest &= rest - 1) {
        const unsigned lane = std::countr_zero(rest);
        ++turns_.active;
        turns_.useful += lanes_[lane][done_[lane]++].is_own ? 1 : 1.0 / team_size_;
      }
      for (unsigned left = mask; left != 0;) {
        unsigned same = 0;
        for (unsigned rest = left; rest != 0; rest &= rest - 1)
          same |=
              next_of(std::countr_zero(rest)) == next_of(std::countr_zero(left)) ? rest & -rest : 0;
        if (same != mask) run(same, joins_[block]);
        left &= ~same;
      }
    }
  }

  unsigned team_size_;
  std::unordered_map<const void*, unsigned> blocks_;
  std::vector<std::vector<unsigned>> successors_;
  Ways back_;
  std::vector<std::size_t> joins_;
  std::span<const Trace> lanes_;
  std::vector<std::size_t> done_;
  Turns turns_;
};

}  // namespace pcma::simt
