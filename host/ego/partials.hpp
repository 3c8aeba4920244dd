#pragma once

#include <memory>
#include <vector>

#include "ego/seam.hpp"

namespace pcma {

/// Step 1 on the CPU.
std::unique_ptr<EgoSolver> make_cpu_ego_solver(const EgoViews& egos, const EgoOptions& options);

/// Step 1 on `backend`.
PartialCommunities find_partials(const EgoViews& egos, const EgoOptions& options,
                                 EgoBackend& backend, const Context& context);

PartialCommunities concatenate(const Context& context, std::vector<PartialCommunities> parts);

}  // namespace pcma
