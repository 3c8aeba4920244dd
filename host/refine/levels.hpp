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

/// Those of `scales` that the graph supports beside `scales[chosen]`, and that one, from fine to
/// coarse.
///
/// A level has to say something new. Among the links that the next coarser level holds and the next
/// finer does not, it must hold so many more than chance that this pays for naming it. That is the
/// test of a nested block model (Peixoto 2014).
std::vector<std::size_t> supported_scales(const WeighedGraph& graph, std::span<const Scale> scales,
                                          std::size_t chosen, const Context& context);

/// For each vertex, the one of its communities that most of its neighbours share. One that is in
/// none is alone.
Grouping main_communities(const Graph& graph, const Ragged<std::uint32_t>& communities_of,
                          std::size_t count, const Context& context);

}  // namespace pcma
