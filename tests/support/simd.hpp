#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace pcma::test {

/// Runs a test once on each instruction set that both the build and this machine have.
class OnEachSimdTarget : public testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

inline auto simd_targets() { return testing::ValuesIn(hwy::SupportedAndGeneratedTargets()); }

inline std::string simd_target_name(const testing::TestParamInfo<std::int64_t>& target) {
  return hwy::TargetName(target.param);
}

}  // namespace pcma::test
