#include <gtest/gtest.h>

#include <deque>

#include "device.hpp"
#include "stand_in.hpp"

namespace pcma::test {

/// Notes when SpGEMM's buffers come and go.
class NotingAllocator final : public gpu::Allocator {
 public:
  void* bytes(std::size_t count) override {
    note("take", count);
    return &sizes_.emplace_back(count);
  }
  void release(void* memory) override { note("release", *static_cast<std::size_t*>(memory)); }

 private:
  static void note(const std::string& verb, std::size_t count) {
    if (count >= kFirstBuffer)
      stand_in().events.push_back(verb + std::to_string(count - kFirstBuffer + 1));
  }

  std::deque<std::size_t> sizes_;
};

class Runtime : public testing::Test {
 protected:
  void SetUp() override { stand_in() = {}; }

  static void multiply(gpu::Precision precision) {
    const gpu::Csr one{1, 1, 1, nullptr, nullptr, nullptr, precision};
    NotingAllocator memory;
    gpu::find_gpus().usable.at(0)->open_stream()->multiply(one, one, memory);
  }
};

TEST_F(Runtime, ListingOpensNoContextAndNamesTheGpuThatIsTooOld) {
  const gpu::Inventory inventory = gpu::find_gpus();
  ASSERT_EQ(inventory.usable.size(), 2);
  EXPECT_TRUE(inventory.usable[0]->traits().has_watchdog);
  EXPECT_FALSE(inventory.usable[1]->traits().has_watchdog);
  EXPECT_TRUE(inventory.trouble.ends_with("sm_61): this build needs sm_75 or later"));
  EXPECT_TRUE(stand_in().contexts.empty());

  EXPECT_EQ(inventory.usable[1]->open(), "");
  EXPECT_EQ(inventory.usable[1]->open_stream()->allocate(1), nullptr);
  EXPECT_EQ(stand_in().contexts, std::set{2});
}

TEST_F(Runtime, AGpusStreamsShareAPoolThatKeepsItsMemoryUntilTheyEnd) {
  const auto device = gpu::find_gpus().usable.at(0);
  {
    const std::array streams = {device->open_stream(), device->open_stream()};
    EXPECT_EQ(stand_in().pools, 1);
    EXPECT_EQ(stand_in().release_threshold, UINT64_MAX);
  }
  EXPECT_EQ(stand_in().pools, 0);
}

TEST_F(Runtime, TheThirdBufferGoesBeforeTheSecondIsTaken) {
  multiply(gpu::Precision::doubles);
  const std::vector<std::string> expected = {"take1",    "estimate", "take3",  "estimate",
                                             "release3", "take2",    "compute"};
  EXPECT_EQ(stand_in().events, expected);
}

TEST_F(Runtime, AProductHasOneTypeThroughout) {
  for (const auto precision : {gpu::Precision::floats, gpu::Precision::doubles}) {
    stand_in() = {};
    multiply(precision);
    EXPECT_EQ(stand_in().types,
              std::set{precision == gpu::Precision::floats ? CUDA_R_32F : CUDA_R_64F});
    EXPECT_EQ(stand_in().alpha, 1);
  }
}

}  // namespace pcma::test
