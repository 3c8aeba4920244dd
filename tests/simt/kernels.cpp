#include "simt/intrinsics.hpp"
// The intrinsics must come first.
#include "kernels/all.cuh"
#include "simt/simulated_device.hpp"

namespace pcma::simt {

void run_kernel(const gpu::Kernel& kernel, gpu::Grid grid, std::uint64_t seed) {
  gpu::dispatch(kernel, [&](const auto& job) { run_grid(grid, seed, [&] { run(job); }); });
}

}  // namespace pcma::simt
