#pragma once

#include "detect/backend.hpp"

namespace pcma {

/// S before any merger, with every row that could pair marked as changed. It points into
/// `partials`.
ScoreMatrix initial_matrix(const PartialCommunities& partials, const Thresholds& options,
                           const Context& context);

/// Step 2 on `backend`.
MergedCommunities merge(const PartialCommunities& partials, const MergeOptions& options,
                        Backend& backend, const Context& context);

}  // namespace pcma
