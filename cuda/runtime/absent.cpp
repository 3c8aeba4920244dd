#include "device.hpp"

namespace pcma::gpu {

Inventory find_gpus() {
  return {{}, "this build has no CUDA; rebuild it with the CUDA Toolkit's nvcc on PATH"};
}

}  // namespace pcma::gpu
