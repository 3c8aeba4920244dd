#pragma once

#include <array>

#include "ego/em.hpp"
#include "refine/model.hpp"

namespace pcma {

/// Finds communities that are really several, reusing its memory.
class Divider {
 public:
  explicit Divider(LinkFinder& finder) : finder_(finder) {}

  /// The parts of `members`, which may overlap, or none if it is one community.
  std::vector<std::vector<Member>> divide(std::span<const Member> members,
                                          std::uint32_t starts = 2);

 private:
  using Sides = std::vector<std::uint8_t>;

  void cut_out(std::span<const Member> members);
  Sides bisect(std::uint32_t key);
  double worth(const Sides& sides) const;
  std::array<double, 2> volumes(const Sides& sides) const;
  std::array<double, 2> links_to(const Sides& sides, std::uint32_t i) const;

  LinkFinder& finder_;
  EgoEm em_;

  // The community's own subgraph.
  std::vector<VertexId> vertices_;
  std::vector<std::uint32_t> degrees_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> neighbours_;
};

}  // namespace pcma
