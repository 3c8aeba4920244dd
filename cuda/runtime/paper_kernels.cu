#include <algorithm>
#include "kernels/paper.cuh"
#include "runtime/launch.cuh"

namespace pcma::gpu {

void launch_kernel(const PaperKernel& kernel, Grid grid, cudaStream_t stream) {
  launch_one_of(kernel, grid, stream);
}

cudaError_t probe_kernels() {
  cudaFuncAttributes attributes;
  return cudaFuncGetAttributes(&attributes, kernel_of<PruneSlots>);
}

int oldest_architecture() { return std::min({__CUDA_ARCH_LIST__}) / 10; }

}  // namespace pcma::gpu
