#include "core/cgroup.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

namespace pcma::test {
namespace {

/// A folder that stands for "/".
class ControlGroups : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void put(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories((root_ / path).parent_path());
    std::ofstream(root_ / path) << text << '\n';
  }

  GroupLimits limits() const { return read_group_limits(root_); }

 private:
  std::filesystem::path root_ = testing::TempDir() + "cgroups-" + std::to_string(getpid());
};

TEST_F(ControlGroups, WithoutAnyThereIsNoLimit) {
  EXPECT_EQ(limits().bytes, GroupLimits().bytes);
  EXPECT_EQ(limits().cores, GroupLimits().cores);
}

TEST_F(ControlGroups, SlurmLimitsAParentInVersion2) {
  put("proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw");
  put("proc/self/cgroup", "0::/slurm/job_7/step_0");
  put("sys/fs/cgroup/slurm/job_7/memory.max", "4096");
  put("sys/fs/cgroup/slurm/job_7/cpu.max", "250000 100000");
  put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max");
  put("sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000");
  put("sys/fs/cgroup/slurm/job_8/memory.max", "1");
  EXPECT_EQ(limits().bytes, 4096);
  EXPECT_EQ(limits().cores, 3);
}

TEST_F(ControlGroups, Version1HasAGroupForEachController) {
  put("proc/self/mountinfo",
      "1 0 0:1 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
      "2 0 0:2 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct");
  put("proc/self/cgroup", "9:cpuset:/c\n4:memory:/a/b\n3:cpu,cpuacct:/c\n0::/");
  put("sys/fs/cgroup/memory/a/memory.limit_in_bytes", "8192");
  put("sys/fs/cgroup/memory/a/b/memory.limit_in_bytes", "9223372036854771712");
  put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  put("sys/fs/cgroup/cpu,cpuacct/c/cpu.cfs_quota_us", "50000");
  put("sys/fs/cgroup/cpu,cpuacct/c/cpu.cfs_period_us", "100000");
  EXPECT_EQ(limits().bytes, 8192);
  EXPECT_EQ(limits().cores, 1);
}

TEST_F(ControlGroups, DockerMountsItsOwnGroupAndHidesTheParents) {
  put("proc/self/mountinfo", "1 0 0:1 /docker/f0 /sys/fs/cgroup/memory ro - cgroup cgroup memory");
  put("proc/self/cgroup", "4:memory:/docker/f0");
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "8192");
  EXPECT_EQ(limits().bytes, 8192);
  put("sys/fs/cgroup/memory/memory.stat", "cache 5\nhierarchical_memory_limit 4096");
  EXPECT_EQ(limits().bytes, 4096);
}

}  // namespace
}  // namespace pcma::test
