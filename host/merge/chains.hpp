#pragma once

#include "merge/matrix.hpp"

namespace pcma {

/// Follows best-candidate chains over `candidates`, which lists each pair under both of its rows,
/// and merges the pairs at their ends until none is left. Sets `matrix.changed` to the mergers.
void run_chains(ScoreMatrix& matrix, const Ragged<Candidate>& candidates,
                const MergeOptions& options, const Context& context);

}  // namespace pcma
