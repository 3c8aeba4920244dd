#pragma once

/// Marks a function that the CPU path and the GPU kernels share, so that both follow one rule.
#ifdef __CUDACC__
#define PCMA_PORTABLE __host__ __device__ inline
#else
#define PCMA_PORTABLE inline
#endif
