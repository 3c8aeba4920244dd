#pragma once

#include "merge/seam.hpp"
#include "pcma/steps.hpp"

namespace pcma {

inline constexpr std::string_view kMergeStage = "merging";

/// S before any merger, with every row that could pair marked as changed. It points into
/// `partials`.
ScoreMatrix initial_matrix(const PartialCommunities& partials, const Thresholds& options,
                           const Context& context);

struct PartialsSize {
  std::uint64_t vertices;
  std::uint64_t rows;
  std::uint64_t members;
};

/// The memory that Step 2 needs with the fewest candidates, its input included.
std::uint64_t least_merging_bytes(const PartialsSize& size);

/// Step 2 on `backend`. It adds to `notes` if its candidates did not all fit in `context.memory`.
MergedCommunities merge(const PartialCommunities& partials, const MergeOptions& options,
                        OverlapBackend& backend, const Context& context,
                        std::vector<std::string>* notes = nullptr);

}  // namespace pcma
