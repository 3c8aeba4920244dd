#include "libraries.hpp"

#include <dlfcn.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

namespace pcma::test {

class Libraries : public testing::Test {
 protected:
  using Path = std::filesystem::path;

  void TearDown() override { std::filesystem::remove_all(root); }

  Path make_folder(const Path& below) const {
    std::filesystem::create_directories(root / below);
    return root / below;
  }

  const Path root = testing::TempDir() + "pcma-libraries-" + std::to_string(getpid());
};

TEST_F(Libraries, PipsFoldersAreBesideThePackageAndInTheActiveEnvironment) {
  const Path site = make_folder("lib/python3.12/site-packages");
  setenv("VIRTUAL_ENV", root.c_str(), 1);
  unsetenv("CONDA_PREFIX");
  const Path own = "/a/site-packages/pcma/_core.so";
  EXPECT_EQ(gpu::pip_folders("cusparse", 13, own),
            (std::vector<Path>{"/a/site-packages/nvidia/cu13/lib", site / "nvidia/cu13/lib"}));
  EXPECT_EQ(gpu::pip_folders("cusparse", 12, "/usr/bin/pcma"),
            std::vector{site / "nvidia/cusparse/lib"});
}

TEST_F(Libraries, AFailureHasTheLoadersWordsAndALaterFolderMayStillServe) {
  const std::string file = "libpcma-stand-in.so";
  const Path broken = make_folder("broken");
  const Path sound = make_folder("sound");
  EXPECT_NE(gpu::load_library(file, {broken}).failure.find("No such file"), std::string::npos);

  std::ofstream(broken / file) << "no library";
  EXPECT_TRUE(
      gpu::load_library(file, {broken, sound}).failure.starts_with((broken / file).string()));

  // Any real library will do.
  Dl_info real = {};
  ASSERT_NE(dladdr(dlsym(RTLD_DEFAULT, "getpid"), &real), 0);
  std::filesystem::create_symlink(real.dli_fname, sound / file);
  const gpu::Library library = gpu::load_library(file, {broken, sound});
  EXPECT_TRUE(library.handle != nullptr && library.failure.empty()) << library.failure;
}

}  // namespace pcma::test
