#pragma once

#include "model/cpu_solver.hpp"
#include "partition/seam.hpp"

namespace pcma {

/// All that the refinement asks of the hardware.
class RefineBackend : public SweepBackend, public MoveBackend {};

class CpuRefineBackend : public RefineBackend {
 public:
  std::unique_ptr<SetSolver> set_solver(Model& model, const Context& context) override {
    return std::make_unique<CpuSetSolver>(model, context);
  }
  void move_vertices(const Moving& moving, Grouping& groups, const Context& context) override {
    move_vertices_on_cpu(moving, groups, context);
  }
};

/// It holds no state.
inline RefineBackend& cpu_refine_backend() {
  static CpuRefineBackend backend;
  return backend;
}

}  // namespace pcma
