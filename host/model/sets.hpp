#pragma once

#include <span>

#include "core/rows.hpp"
#include "model/community.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// A vertex in more communities than this says little about which of them belong together, and
/// would make comparing them all with each other quadratic. So those comparisons leave it out.
inline constexpr std::size_t kMostCompared = 64;

template <class T>
std::span<const T> unless_crowded(std::span<const T> memberships) {
  return memberships.size() <= kMostCompared ? memberships : std::span<const T>();
}

/// The set of communities of each vertex, in two flat arrays. A set that outgrows its place moves
/// to the end of the pool, so a change costs only its own size.
class VertexSets {
 public:
  /// So many memberships may be read past the end of any set.
  static constexpr std::size_t kPadding = 4;

  /// All that a neighbour needs to know of a vertex, in one look-up.
  struct Slot {
    std::uint64_t begin;
    std::uint32_t size;
    std::uint32_t degree;
  };

  VertexSets(const Graph& graph, const Context& context);

  const Slot& slot(VertexId vertex) const { return slots_[vertex]; }
  Set at(const Slot& slot) const { return {pool_.data() + slot.begin, slot.size}; }
  Set operator[](VertexId vertex) const { return at(slots_[vertex]); }

  /// Gives each of the distinct `vertices` its row of `sets`.
  void replace(std::span<const VertexId> vertices, const Ragged<Membership>& sets,
               const Context& context);

 private:
  void pack(std::size_t room, const Context& context);

  Buffer<Slot> slots_;
  Buffer<Membership> pool_;
};

}  // namespace pcma
