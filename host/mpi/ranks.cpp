#include "mpi/ranks.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "core/fail.hpp"

namespace pcma {

std::unique_ptr<Ranks> join_ranks() {
  std::error_code error;
  const auto folder = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  for (const char* place : {".", PCMA_MODULE_FOLDER}) {
    const auto path = folder / place / "pcma-mpi.so";
    if (!std::filesystem::exists(path, error)) continue;
    // Open MPI's own plug-ins look for its symbols globally.
    void* const module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* const join = module == nullptr ? nullptr : dlsym(module, "pcma_join_ranks");
    if (join == nullptr) fail(Fault::device, "--mpi cannot be used: {}", dlerror());
    return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(join)());
  }
  fail(Fault::device,
       "--mpi cannot be used: this pcma was built without MPI; build it with -DPCMA_MPI=ON, or use "
       "--shard");
}

}  // namespace pcma
