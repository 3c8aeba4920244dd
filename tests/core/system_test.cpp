#include "core/system.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

namespace pcma::test {

TEST(System, TheTestsAreAProgramAndNoLibrary) {
  EXPECT_EQ(program_file().filename(), "pcma_tests");
  EXPECT_TRUE(library_file().empty());
}

TEST(System, AProcessorWithoutANameGoesByItsNumbers) {
  const std::string file = testing::TempDir() + "cpuinfo-" + std::to_string(getpid());
  std::ofstream(file) << "processor\t: 0\nmodel\t\t: 85\nmodel name\t: Xeon: Gold\n";
  EXPECT_EQ(cpu_model(file), "Xeon: Gold");
  std::ofstream(file) << "processor\t: 0\nCPU implementer\t: 0x41\nCPU part\t: 0xd0c\n";
  EXPECT_EQ(cpu_model(file), "ARM, implementer 0x41, part 0xd0c");
  std::filesystem::remove(file);
  EXPECT_EQ(cpu_model(file), "unknown");
}

}  // namespace pcma::test
