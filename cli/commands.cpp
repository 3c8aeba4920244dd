#include "commands.hpp"

#include <cstdio>
#include <filesystem>
#include <new>

#include "interrupt.hpp"
#include "pcma/io.hpp"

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
  if (std::erase(inputs, "-") > 1) refuse("only one file can be standard input");
  std::erase(inputs, "");
  // An input may be in an archive, as "data.zip/edges.csv" is.
  for (std::string& input : inputs) {
    std::error_code absent;
    for (std::filesystem::path part = input; part.has_relative_path(); part = part.parent_path()) {
      if (is_regular_file(part, absent)) input = part;
    }
  }
  for (const std::string& output : outputs) {
    if (output.empty()) continue;
    for (const std::string& taken : inputs) {
      if (!is_same_file(output, taken)) continue;
      refuse("{} is named twice, and writing it would lose the other; choose another path",
             output == "-" ? "standard output" : output);
    }
    check_writable(output);
    inputs.push_back(output);
  }
}

int exit_code_of(const std::function<void()>& work, const std::string& speaker) {
  const auto complain = [&](const char* message, int exit_code) {
    std::fprintf(stderr, "%s: %s\n", speaker.c_str(), message);
    return exit_code;
  };
  try {
    work();
    return 0;
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) return complain("interrupted", interrupt_exit_code());
    return complain(error.message(as_flag).c_str(), static_cast<int>(error.fault()));
  } catch (const std::bad_alloc&) {
    return complain("out of memory; try --memory, fewer --threads, or a machine with more",
                    static_cast<int>(Fault::memory));
  } catch (const std::exception& error) {
    return complain(error.what(), 1);
  }
}

}  // namespace pcma::cli
