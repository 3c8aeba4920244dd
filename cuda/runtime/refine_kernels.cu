#include "kernels/refine.cuh"
#include "runtime/launch.cuh"

namespace pcma::gpu {

void launch_kernel(const RefineKernel& kernel, Grid grid, cudaStream_t stream) {
  launch_one_of(kernel, grid, stream);
}

}  // namespace pcma::gpu
