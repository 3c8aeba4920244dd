#pragma once

#include "core/parallel.hpp"
#include "core/tally.hpp"
#include "pcma/cover.hpp"

namespace pcma {

/// Calls `visit(c, shared)` for each community, with the members that it shares with each of
/// `communities_of(c, i)`, which lists communities of its `i`th member.
void for_each_overlap(const Cover& cover, auto communities_of, const Context& context, auto visit) {
  PerWorker<Tally<std::size_t>> tallies(context);
  for_chunks(context, cover.size(), even_grain(cover.size(), 64), [&](const Chunk& chunk) {
    Tally<std::size_t>& shared = tallies.get(chunk);
    for (std::uint32_t c = chunk.begin; c < chunk.end; ++c) {
      shared.reset(cover.size());
      for (std::size_t i = 0; i < cover[c].size(); ++i) {
        for (const std::uint32_t other : communities_of(c, i)) ++shared[other];
      }
      visit(c, shared.rows());
    }
  });
}

}  // namespace pcma
