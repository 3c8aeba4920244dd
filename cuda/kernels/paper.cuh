#pragma once

#include "kernels/blocks.cuh"
#include "kernels/pairs.cuh"
#include "kernels/partials.cuh"

namespace pcma::gpu {

/// Calls `launch(job)` with the arguments in `kernel`, as a type for which `run(job)` exists.
template <class Launch>
void dispatch(const PaperKernel& kernel, Launch launch) {
  std::visit(
      [&](const auto& job) {
        if constexpr (std::is_same_v<decltype(job), const FitEgos&>) {
          specialise(job, launch);
        } else {
          launch(job);
        }
      },
      kernel);
}

}  // namespace pcma::gpu
