#include "commands.hpp"

#include <filesystem>

#include "io/output.hpp"

namespace pcma::cli {
namespace {

bool is_same_file(const std::string& a, const std::string& b) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (fs::is_other(a, error)) return false;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(a, error), error);
  return !resolved.empty() && resolved == fs::weakly_canonical(fs::absolute(b, error), error);
}

}  // namespace

void check_outputs(const std::vector<std::string>& outputs, std::vector<std::string> inputs) {
  if (std::erase(inputs, "-") > 1) fail(Fault::usage, "only one file can be standard input");
  std::erase(inputs, "");
  for (const std::string& output : outputs) {
    if (output.empty()) continue;
    for (const std::string& taken : inputs) {
      if (!is_same_file(output, taken)) continue;
      fail(Fault::usage,
           "{} is named twice, and writing it would lose the other; choose another path",
           output == "-" ? "standard output" : output);
    }
    check_writable(output);
    inputs.push_back(output);
  }
}

}  // namespace pcma::cli
