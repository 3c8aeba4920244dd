// The EM's inner loop over bit rows, the layout that lost. It is compiled only to be counted.

#include "kernels/em.cuh"

namespace pcma::gpu {

template <std::uint32_t kWidth>
__global__ void bit_rows(const std::uint32_t* bits, std::uint32_t words, float* out) {
  const float* ends = reinterpret_cast<const float*>(shared_memory());
  float a[kWidth];
  float sums[kWidth] = {};
  for (std::uint32_t z = 0; z < kWidth; ++z) a[z] = ends[threadIdx.x * stride_of(kWidth) + z];
  PCMA_KEEP_ROLLED
  for (std::uint32_t word = 0; word < words; ++word) {
    PCMA_KEEP_ROLLED
    for (std::uint32_t rest = bits[word * blockDim.x + threadIdx.x]; rest != 0; rest &= rest - 1) {
      add_edge(a, ends + (word * 32 + __ffs(rest) - 1) * stride_of(kWidth), sums);
    }
  }
  for (std::uint32_t z = 0; z < kWidth; ++z) out[z * blockDim.x + threadIdx.x] = sums[z];
}

template __global__ void bit_rows<5>(const std::uint32_t*, std::uint32_t, float*);
template __global__ void bit_rows<20>(const std::uint32_t*, std::uint32_t, float*);

}  // namespace pcma::gpu
