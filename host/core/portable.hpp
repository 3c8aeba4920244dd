#pragma once

/// Marks a function that the CPU path and the GPU kernels share, so that both follow one rule.
#ifdef __CUDACC__
#define PCMA_PORTABLE __host__ __device__ inline
#else
#define PCMA_PORTABLE inline
#endif

namespace pcma {

/// `std::min` and `std::max`, which a kernel cannot call.
template <class T>
PCMA_PORTABLE T smaller(T a, T b) {
  return b < a ? b : a;
}
template <class T>
PCMA_PORTABLE T larger(T a, T b) {
  return a < b ? b : a;
}

}  // namespace pcma
