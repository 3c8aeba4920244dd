#pragma once

#include <string>

#include "pcma/steps.hpp"

namespace pcma {

/// Names the step at which everything was lost, and the threshold to try.
std::string explain_empty_result(const Graph& graph, const MergedCommunities& merged,
                                 const Options& options);

}  // namespace pcma
