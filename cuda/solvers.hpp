#pragma once

#include "backend/backend.hpp"
#include "ego_blocks.hpp"

namespace pcma::gpu {

/// What a run had to do without the GPU.
struct Detours {
  bool packed_on_host = false;
  std::map<std::string, std::size_t> egos_on_cpu;  ///< By the reason.
  std::size_t tiles_on_cpu = 0;
  std::string tile_failure;
  std::string sweep_failure;
  std::string moving_failure;
};

std::unique_ptr<EgoSolver> make_ego_solver(const EgoViews& egos, const EgoOptions& options,
                                           Workers& workers, Detours& detours);

std::unique_ptr<OverlapSolver> make_overlap_solver(const ScoreMatrix& matrix,
                                                   const Thresholds& options, Workers& workers,
                                                   Detours& detours, const Context& context);

std::unique_ptr<SetSolver> make_set_solver(Model& model, Workers& workers, Detours& detours);

/// It may throw `TooMuchAtOnce`, and has then changed nothing.
void move_vertices(const Moving& moving, Grouping& groups, Workers& workers,
                   const Context& context);

/// `budget` is for each GPU, and 0 takes most of what is free.
std::unique_ptr<Backend> make_backend(const Devices& devices, std::size_t budget);

}  // namespace pcma::gpu
