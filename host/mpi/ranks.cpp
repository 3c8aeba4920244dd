#include "mpi/ranks.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <vector>

#include "core/fail.hpp"
#include "core/system.hpp"

namespace pcma {

std::unique_ptr<Ranks> join_ranks() {
  const auto program = program_file().parent_path();
  std::vector folders = {program, program / PCMA_MODULE_FOLDER};
  if (const auto library = library_file(); library.filename().string().starts_with("libpcma.so"))
    folders.push_back(library.parent_path());
  std::error_code error;
  for (const std::filesystem::path& folder : folders) {
    const auto path = folder / "pcma-mpi.so";
    if (!std::filesystem::exists(path, error)) continue;
    // Open MPI's own plug-ins look for its symbols globally.
    void* const module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* const join = module == nullptr ? nullptr : dlsym(module, "pcma_join_ranks");
    if (join == nullptr) fail(Fault::device, "`mpi` cannot be used: {}", dlerror());
    return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(join)());
  }
  fail(Fault::device,
       "`mpi` cannot be used: this pcma was built without MPI; build it with -DPCMA_MPI=ON, or use "
       "`shard`");
}

}  // namespace pcma
