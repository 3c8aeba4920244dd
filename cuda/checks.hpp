#pragma once

#include <string>
#include <vector>

#include "device.hpp"
#include "pcma/steps.hpp"

namespace pcma::gpu {

/// One stage on the GPU against the same on the CPU.
struct Check {
  std::string stage;
  bool passed = false;
  std::string detail;
  double cpu_seconds = 0;
  double gpu_seconds = 0;
};

/// Checks the ego blocks, the partial communities and the overlaps of `graph`.
std::vector<Check> check_stages(const Devices& devices, const Graph& graph, const Context& context);

/// Of the partial communities in `a` and `b`, the share that both have.
double agreement(const PartialCommunities& a, const PartialCommunities& b);

}  // namespace pcma::gpu
