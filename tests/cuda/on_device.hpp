#pragma once

#include "simt/simulated_device.hpp"
#include "solvers.hpp"
#include "support/graphs.hpp"

namespace pcma::test {

/// Runs a test on the simulated device, and again on a real GPU if there is one.
class OnDevice : public testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    if (!GetParam()) {
      device = simulated = std::make_shared<simt::SimulatedDevice>();
      return;
    }
    const gpu::Inventory inventory = gpu::find_gpus();
    if (inventory.usable.empty()) GTEST_SKIP() << inventory.trouble;
    device = inventory.usable.front();
  }

  std::shared_ptr<gpu::Device> device;
  std::shared_ptr<simt::SimulatedDevice> simulated;  ///< Null on a real GPU.
};

}  // namespace pcma::test
