#include "core/system.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <fstream>

namespace pcma {

std::filesystem::path program_file() {
  std::error_code unknown;
  return std::filesystem::read_symlink("/proc/self/exe", unknown);
}

std::filesystem::path library_file() {
  Dl_info own = {};
  if (dladdr(reinterpret_cast<void*>(&library_file), &own) == 0) return {};
  // For a program, this is only the name that it was called by.
  const std::filesystem::path file = own.dli_fname;
  return file.filename().string().find(".so") == std::string::npos ? "" : file;
}

std::string cpu_model(const std::filesystem::path& description) {
  std::ifstream lines(description);
  std::string implementer;
  for (std::string line; std::getline(lines, line);) {
    const std::size_t colon = line.find(": ");
    if (colon == std::string::npos) continue;
    std::string value = line.substr(colon + 2);
    if (line.starts_with("model name")) return value;
    if (line.starts_with("CPU implementer")) implementer = value;
    if (line.starts_with("CPU part"))
      return fmt::format("ARM, implementer {}, part {}", implementer, value);
  }
  return "unknown";
}

}  // namespace pcma
