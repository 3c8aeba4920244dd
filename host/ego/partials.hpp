#pragma once

#include <memory>
#include <vector>

#include "detect/backend.hpp"

namespace pcma {

/// Step 1 on the CPU.
std::unique_ptr<EgoSolver> make_cpu_ego_solver(const Graph& graph, const EgoOptions& options,
                                               const Context& context);

/// Step 1 on `backend`.
PartialCommunities find_partials(const Graph& graph, const EgoOptions& options, Backend& backend,
                                 const Context& context);

PartialCommunities concatenate(const Context& context, std::vector<PartialCommunities> parts);

}  // namespace pcma
