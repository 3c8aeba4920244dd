#pragma once

#include <memory>

#include "merge/seam.hpp"

namespace pcma {

/// S·Sᵀ on the CPU.
std::unique_ptr<OverlapSolver> make_cpu_overlap_solver(const ScoreMatrix& matrix,
                                                       const Thresholds& options,
                                                       const Context& context);

}  // namespace pcma
