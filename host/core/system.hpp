#pragma once

#include <filesystem>
#include <string>

namespace pcma {

/// The running program, or an empty path if the system does not say.
std::filesystem::path program_file();

/// The shared library that this code is in, or an empty path if it is in the program.
std::filesystem::path library_file();

/// The processor's name, the numbers that stand for it on ARM, or "unknown".
std::string cpu_model(const std::filesystem::path& description = "/proc/cpuinfo");

}  // namespace pcma
