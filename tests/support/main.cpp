// Two variables of the environment show whether a test passes only by luck:
//   PCMA_TEST_SIMD  forces an instruction set: AVX3 (that is AVX-512), AVX2 or narrowest.
//   PCMA_TEST_SEED  gives `small_planted` and `random_graph` other graphs.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "support/simd.hpp"

namespace pcma::test {
namespace {

class ForcedTarget : public testing::EmptyTestEventListener {
 public:
  explicit ForcedTarget(std::int64_t target) : target_(target) {}

  // Before each test, since those that run on every target change it.
  void OnTestStart(const testing::TestInfo& /*test*/) override {
    hwy::SetSupportedTargetsForTest(target_);
  }

 private:
  std::int64_t target_;
};

/// 0, if this build or this machine lacks it.
std::int64_t target_named(std::string_view name) {
  const auto targets = hwy::SupportedAndGeneratedTargets();
  if (name == "narrowest") return targets.back();
  const auto found = std::ranges::find(
      targets, name, [](std::int64_t target) { return std::string_view(hwy::TargetName(target)); });
  return found == targets.end() ? 0 : *found;
}

}  // namespace
}  // namespace pcma::test

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const char* const name = std::getenv("PCMA_TEST_SIMD");
  if (name != nullptr && !GTEST_FLAG_GET(list_tests)) {
    const std::int64_t target = pcma::test::target_named(name);
    if (target == 0) {
      std::printf("[  SKIPPED ] This machine has no %s\n", name);
      return 0;
    }
    std::printf("Forced to %s\n", hwy::TargetName(target));
    testing::UnitTest::GetInstance()->listeners().Append(new pcma::test::ForcedTarget(target));
  }
  return RUN_ALL_TESTS();
}
