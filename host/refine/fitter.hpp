#pragma once

#include "core/local_ids.hpp"
#include "refine/model.hpp"

namespace pcma {

/// Fits one community at a time against the graph and all the others, reusing its memory.
class Fitter {
 public:
  Fitter(const Graph& graph, const EdgeRates& rates) : graph_(graph), rates_(rates) {}

  /// The best community near `seed`, which is not in the model.
  FittedCommunity grow(std::span<const Member> seed, float background);

  /// The best community near `current`, which is in the model, to take its place.
  FittedCommunity refit(std::span<const Member> current, float background);

 private:
  /// A member, a former member, or a vertex with links to members.
  struct Node {
    VertexId vertex;

    std::uint32_t links;
    float degree;
    float activity;     ///< θ = φ/√λ, which is 1 on average among the members.
    float edges;        ///< Of its links, how many this community accounts for.
    double likelihood;  ///< Of its links, without this community against with it,
    float log_odds;     ///< and the negated log of as much of that as would not fit.
  };

  /// An edge from a member to a node.
  struct Link {
    std::uint32_t node;
    std::uint32_t member;
    std::int32_t others;  ///< The rate from other communities, in units.
  };

  FittedCommunity climb(std::span<const Member> start, bool is_seed);
  bool is_promising(std::span<const Member> seed);
  std::size_t clear_marks(std::size_t wanted);
  void find_links();
  std::size_t mark_twice_linked();
  std::span<Link> list_marked_links();
  bool fit_rates(bool from_counts);
  void weigh_links();
  FittedCommunity judge(float leniency);

  float rest_of(const Link& link) const {
    return static_cast<float>(link.others) * EdgeRates::kUnit +
           background_ * nodes_[link.node].degree * nodes_[link.member].degree;
  }
  float rate_of(const Link& link) const {
    const float rate = rate_ * nodes_[link.node].activity * nodes_[link.member].activity;
    return rate < 1 ? rate : 1;
  }

  const Graph& graph_;
  const EdgeRates& rates_;

  float background_ = 0;  // ε/2m
  float rate_ = 0;        // λ
  double volume_ = 0;
  std::span<const Member> former_;
  std::vector<Member> members_;
  std::vector<Member> next_;

  std::vector<std::uint8_t> marks_;
  Buffer<std::uint32_t> positions_;
  LocalIds ids_;
  std::vector<float> former_strengths_;
  std::vector<std::uint32_t> link_counts_;
  Buffer<Node> nodes_;  // The members come first.

  Buffer<Link> links_;
  Buffer<Link> outer_links_;
};

}  // namespace pcma
