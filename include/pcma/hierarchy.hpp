#pragma once

#include <cstdint>
#include <vector>

#include "pcma/steps.hpp"

namespace pcma {

/// A graph's communities at one scale.
struct Level {
  Communities communities;

  /// For each, its places in the next coarser level: those that hold over half its members. A row
  /// is empty if none does, as in the coarsest level.
  Ragged<std::uint32_t> parents;

  bool operator==(const Level&) const = default;
};

struct Hierarchy {
  std::vector<Level> levels;  ///< From fine to coarse.
  std::uint32_t chosen = 0;   ///< The level that is the result, from 1. It is 0 if there are none.

  bool operator==(const Hierarchy&) const = default;
};

/// Gives `levels` their parents. It reads only their members.
PCMA_API Hierarchy make_hierarchy(std::vector<Communities> levels, std::uint32_t chosen,
                                  const Context& context = {});

}  // namespace pcma
