#include "libraries.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>

#include "core/system.hpp"

namespace pcma::gpu {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> python_sites(const fs::path& own_file) {
  std::vector<fs::path> sites;
  for (fs::path folder = own_file; folder.has_relative_path(); folder = folder.parent_path()) {
    if (folder.filename() == "site-packages" || folder.filename() == "dist-packages")
      sites.push_back(folder);
  }
  for (const char* name : {"VIRTUAL_ENV", "CONDA_PREFIX"}) {
    const char* const prefix = std::getenv(name);
    if (prefix == nullptr || *prefix == 0) continue;
    std::error_code absent;
    for (const fs::path& folder : fs::directory_iterator(fs::path(prefix) / "lib", absent)) {
      if (folder.filename().string().starts_with("python3"))
        sites.push_back(folder / "site-packages");
    }
  }
  return sites;
}

}  // namespace

std::vector<fs::path> pip_folders(const std::string& library, int cuda_major,
                                  const fs::path& own_file) {
  // From CUDA 13, all the wheels share one folder.
  const std::string wheel = cuda_major >= 13 ? fmt::format("cu{}", cuda_major) : library;
  std::vector<fs::path> folders = python_sites(own_file);
  for (fs::path& folder : folders) folder = folder / "nvidia" / wheel / "lib";
  return folders;
}

fs::path own_file() {
  const fs::path library = library_file();
  std::error_code unknown;
  return library.empty() ? program_file() : fs::canonical(library, unknown);
}

Library load_library(const std::string& file, const std::vector<fs::path>& folders) {
  Library library;
  const auto load = [&](const fs::path& path) {
    library.handle = dlopen(path.c_str(), RTLD_NOW);
    library.failure = library.handle == nullptr ? dlerror() : "";
  };
  load(file);
  // A file that is there and fails says more than the folders that lack it.
  for (const fs::path& folder : folders) {
    std::error_code absent;
    if (library.handle == nullptr && fs::exists(folder / file, absent)) load(folder / file);
  }
  return library;
}

}  // namespace pcma::gpu
