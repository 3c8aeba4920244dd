#pragma once

#include <string>

#include "pcma/steps.hpp"

namespace pcma {

/// How much was left along the way.
struct Survivors {
  Survivors() = default;
  explicit Survivors(const MergedCommunities& communities);

  std::size_t merged = 0;
  std::size_t most_partials = 0;
  std::size_t before_selection = 0;
};

/// Names the step at which everything was lost, and the threshold to try.
std::string explain_empty_result(const Graph& graph, const Survivors& survivors,
                                 const Options& options);

/// Why there are `count` communities, and not as many as `options` ask for.
std::string explain_other_count(std::size_t count, const Survivors& survivors,
                                const Options& options);

}  // namespace pcma
