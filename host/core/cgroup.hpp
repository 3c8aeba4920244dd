#pragma once

#include <cstdint>
#include <filesystem>

namespace pcma {

/// What this process's control groups allow, which is how Slurm and Docker confine it.
struct GroupLimits {
  std::uint64_t bytes = ~std::uint64_t{0};
  unsigned cores = ~0U;  ///< A quota of processor time, rounded up.
};

/// The least over the process's groups and their parents, in either version of cgroups. `root`
/// stands for "/".
GroupLimits read_group_limits(const std::filesystem::path& root);

/// Those of this machine, read once.
const GroupLimits& group_limits();

}  // namespace pcma
