#pragma once

#include <cuda_runtime_api.h>
#include <library_types.h>

#include <set>
#include <string>
#include <vector>

// Stands in for the CUDA runtime and cuSPARSE, so that cuda/runtime can run. It computes nothing,
// and notes what it is asked.

namespace pcma::test {

struct StandIn {
  // How it behaves.
  std::vector<int> architectures = {86, 61, 120};

  // What it saw.
  std::set<int> contexts;
  int pools = 0;
  std::uint64_t release_threshold = 0;
  std::set<cudaDataType> types;  ///< Of the matrices and the products.
  double alpha = 0;
  std::vector<std::string> events;
};

StandIn& stand_in();

// What SpGEMM asks for.
inline constexpr std::size_t kFirstBuffer = 1001;
inline constexpr std::size_t kSecondBuffer = 1002;
inline constexpr std::size_t kThirdBuffer = 1003;

}  // namespace pcma::test
