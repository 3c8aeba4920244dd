#pragma once

#include <filesystem>
#include <string>
#include <vector>

// NVIDIA's large libraries are loaded on first use, from wherever the user has them.

namespace pcma::gpu {

/// Where pip puts `library`, such as "cusparse", for a major version of CUDA: beside the package
/// that holds `own_file`, and in the environment that is active.
std::vector<std::filesystem::path> pip_folders(const std::string& library, int cuda_major,
                                               const std::filesystem::path& own_file);

/// The program or the library that this code is in.
std::filesystem::path own_file();

struct Library {
  void* handle = nullptr;
  std::string failure;  ///< The loader's own words, if there is no handle.
};

/// Looks on the loader's path, and then in `folders`.
Library load_library(const std::string& file, const std::vector<std::filesystem::path>& folders);

}  // namespace pcma::gpu
