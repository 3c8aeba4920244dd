#include "core/cgroup.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "core/parallel.hpp"

namespace pcma {
namespace {

namespace fs = std::filesystem;

bool lists(const std::string& list, const std::string& name) {
  return (',' + list + ',').find(',' + name + ',') != std::string::npos;
}

/// Lowers `limits` to those of one group. Where there is none, a file says "max" or -1.
void take_limits(const fs::path& group, GroupLimits& limits) {
  for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    if (std::uint64_t bytes = 0; std::ifstream(group / name) >> bytes)
      limits.bytes = std::min(limits.bytes, bytes);
  }
  // Version 1 also tells of the parents that a container cannot see.
  std::ifstream statistics(group / "memory.stat");
  std::string name;
  for (std::uint64_t bytes = 0; statistics >> name >> bytes;) {
    if (name == "hierarchical_memory_limit") limits.bytes = std::min(limits.bytes, bytes);
  }

  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0)
    limits.cores = std::min<std::uint64_t>(limits.cores, ceil_div(quota, period));
}

/// This process's group for `controller`. Version 2 has one group for all, under the name "".
fs::path own_group(const fs::path& root, const std::string& controller) {
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (lists(controllers, controller)) return path;
  }
  return "/";
}

}  // namespace

GroupLimits read_group_limits(const fs::path& root) {
  GroupLimits limits;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // "ID PARENT DEVICE TOP FOLDER … - TYPE SOURCE OPTIONS" shows the groups from TOP at FOLDER.
    if (line.find(" - cgroup") == std::string::npos) continue;
    std::string top;
    std::string folder;
    std::string word;
    std::string type;
    std::string options;
    std::istringstream(line) >> word >> word >> word >> top >> folder;
    std::istringstream(line.substr(line.find(" - "))) >> word >> type >> word >> options;
    for (const char* controller : {"", "memory", "cpu"}) {
      if (!lists(type == "cgroup2" ? "" : options, controller)) continue;
      fs::path group = root / fs::path(folder).relative_path();
      take_limits(group, limits);
      for (const fs::path& step : own_group(root, controller).lexically_relative(top)) {
        if (step == "." || step == "..") break;
        take_limits(group /= step, limits);
      }
    }
  }
  return limits;
}

const GroupLimits& group_limits() {
  static const GroupLimits limits = read_group_limits("/");
  return limits;
}

}  // namespace pcma
