#pragma once

#include "runtime/calls.hpp"

namespace pcma::gpu {

// Unless one block at a time is said to be enough, ptxas spills registers to fit in more.
template <class Job>
__global__ void __launch_bounds__(kMaxBlock, 1) kernel_of(const __grid_constant__ Job job) {
  run(job);
}

template <class Variant>
void launch_one_of(const Variant& kernel, Grid grid, cudaStream_t stream) {
  dispatch(kernel, [&](const auto& job) {
    kernel_of<<<static_cast<unsigned>(grid.blocks), grid.threads, grid.shared_bytes, stream>>>(job);
  });
  check(cudaGetLastError(), "launch a kernel");
}

}  // namespace pcma::gpu
