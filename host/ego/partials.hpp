#pragma once

#include <memory>
#include <vector>

#include "detect/backend.hpp"

namespace pcma {

inline constexpr std::string_view kEgoStage = "finding partial communities";

/// Step 1 on the CPU.
std::unique_ptr<EgoSolver> make_cpu_ego_solver(const EgoViews& egos, const EgoOptions& options,
                                               const Context& context);

/// Step 1 on `backend`.
PartialCommunities find_partials(const EgoViews& egos, const EgoOptions& options, Backend& backend,
                                 const Context& context);

/// The same by way of `context.checkpoint`, if it is set.
PartialCommunities find_or_load_partials(const EgoViews& egos, const EgoOptions& options,
                                         Backend& backend, std::vector<std::string>& notes,
                                         const Context& context);

PartialCommunities concatenate(const Context& context, std::vector<PartialCommunities> parts);

}  // namespace pcma
