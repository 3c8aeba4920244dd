#pragma once

#include "pcma/cover.hpp"
#include "refine/louvain.hpp"

namespace pcma {

/// More would be too alike to tell apart.
inline constexpr std::size_t kMostLevels = 8;

/// Communities that could be a level.
struct Scale {
  const Grouping* groups;  ///< Each vertex's main community.
  std::size_t count;
  const Ragged<std::uint32_t>* communities_of = nullptr;  ///< All of them, if they overlap.
};

/// From fine to coarse: `chosen`, `runner_up` if there is one and it is unlike that, and those of
/// `scales` that the graph supports beside them.
///
/// A level has to say something new. Of the links that the next coarser level holds and the next
/// finer does not, it must hold more than the best grouping of a random graph would.
std::vector<const Scale*> supported_scales(const WeighedGraph& graph, std::span<const Scale> scales,
                                           const Scale& chosen, const Scale* runner_up,
                                           const Context& context);

/// Without the communities that are tiny beside the one that a usual member is in. Those are left
/// over from a finer level, as small components are.
Cover of_its_own_scale(const Cover& cover, const Context& context);

/// For each vertex, the one of its communities that most of its neighbours share. One that is in
/// none is alone.
Grouping main_communities(const Graph& graph, const Ragged<std::uint32_t>& communities_of,
                          std::size_t count, const Context& context);

}  // namespace pcma
