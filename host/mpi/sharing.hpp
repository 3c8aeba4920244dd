#pragma once

#include "backend/backend.hpp"
#include "checkpoint/manifest.hpp"
#include "mpi/ranks.hpp"

// Steps 1 and 2 over several ranks.

namespace pcma {

/// Throws unless this rank has the leader's graph and options. Returns the graph's fingerprint.
GraphKey check_same_input(const Graph& graph, EgoOptions options, Ranks& ranks,
                          const Context& context);

/// All ranks call it. The leader gets all partial communities, and the others none.
PartialCommunities share_step_1(const EgoViews& egos, const GraphKey& key,
                                const EgoOptions& options, Backend& backend, Ranks& ranks,
                                std::vector<std::string>& notes, const Context& context);

/// The leader's back end, which deals overlap tiles out to the ranks that `follow_orders`, until it
/// calls `dismiss`.
std::unique_ptr<Backend> lead(std::unique_ptr<Backend> own, Ranks& ranks);
void follow_orders(Backend& backend, Ranks& ranks, const Context& context);
void dismiss(Ranks& ranks);

}  // namespace pcma
