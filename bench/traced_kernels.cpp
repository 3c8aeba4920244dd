#include "traced_kernels.hpp"

#include "simt/intrinsics.hpp"
// The intrinsics must come first.
#include "kernels/refine.cuh"

namespace pcma::simt {
namespace {

// All is inlined, as on a GPU, so that each call of a function has blocks of its own.
template <class Job>
[[gnu::flatten]] void run_inlined(const Job& job) {
  run(job);
}

}  // namespace

void with_traced_kernel(const gpu::RefineKernel& kernel,
                        const std::function<void(const TracedKernel&)>& launch) {
  gpu::dispatch(kernel, [&]<class Job>(const Job& job) {
    unsigned lanes = 1;
    if constexpr (requires { Job::kLanes; }) lanes = Job::kLanes;
    launch({&typeid(Job), lanes, [&] { run_inlined(job); }});
  });
}

}  // namespace pcma::simt
