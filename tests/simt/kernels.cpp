#include "simt/intrinsics.hpp"
// The intrinsics must come first.
#include "kernels/paper.cuh"
#include "kernels/refine.cuh"
#include "simt/simulated_device.hpp"

namespace pcma::simt {

void run_kernel(const gpu::Kernel& kernel, gpu::Grid grid, std::uint64_t seed) {
  const auto launch = [&](const auto& job) { run_grid(grid, seed, [&] { run(job); }); };
  std::visit([&](const auto& kind) { gpu::dispatch(kind, launch); }, kernel);
}

}  // namespace pcma::simt
