#pragma once

#include "backend/backend.hpp"
#include "ego_blocks.hpp"

namespace pcma::gpu {

/// What a run had to do without the GPU.
struct Detours {
  bool packed_on_host = false;
  std::size_t egos_on_cpu = 0;
  std::size_t tiles_on_cpu = 0;
  std::string tile_failure;
};

/// The partial communities of `blocks`. Everything up to the result stays on the device.
PartialCommunities fit_blocks(const DeviceBlocks& blocks, const EgoOptions& options, Job& job);

std::unique_ptr<EgoSolver> make_ego_solver(const EgoViews& egos, const EgoOptions& options,
                                           Workers& workers, Detours& detours);

std::unique_ptr<OverlapSolver> make_overlap_solver(const ScoreMatrix& matrix,
                                                   const Thresholds& options, Workers& workers,
                                                   Detours& detours, const Context& context);

/// `budget` is for each GPU, and 0 takes most of what is free.
std::unique_ptr<Backend> make_backend(const Devices& devices, std::size_t budget);

}  // namespace pcma::gpu
