#include "cuda/on_device.hpp"
#include "detect/choose_backend.hpp"
#include "ego/partials.hpp"
#include "merge/overlaps.hpp"
#include "support/score_matrices.hpp"

namespace pcma::test {

using simt::ProductFault;

class GpuFaults : public testing::Test {
 protected:
  /// Checks the overlaps against the CPU's, and returns the notes.
  std::vector<std::string> multiply() {
    const SampleMatrix sample(true);
    const Range rows{0, sample.matrix.rows.size()};
    const auto backend = gpu::make_backend({device}, 0);
    EXPECT_EQ(as_sets(backend->overlap_solver(sample.matrix, {}, {})->solve(rows, {})),
              as_sets(make_cpu_overlap_solver(sample.matrix, {}, {})->solve(rows, {})));
    return backend->notes();
  }

  ChosenBackend choose(const std::string& name, std::uint64_t edges = 1e8) {
    return choose_backend(edges, {.device = name}, [&] { return inventory; });
  }

  std::shared_ptr<simt::SimulatedDevice> device = std::make_shared<simt::SimulatedDevice>();
  gpu::Inventory inventory{{device}, {}};
};

TEST_F(GpuFaults, RanksOnANodeTakeItsGpusInTurn) {
  const auto second = std::make_shared<simt::SimulatedDevice>();
  inventory.usable.push_back(second);
  const SampleMatrix sample(false);
  const auto backend = choose_backend(1, {.device = "cuda"}, [&] { return inventory; }, 3).backend;
  backend->overlap_solver(sample.matrix, {}, {})->solve({0, sample.matrix.rows.size()}, {});
  EXPECT_EQ(device->products, 0);
  EXPECT_GT(second->products, 0);
}

TEST_F(GpuFaults, ATileThatIsTooLargeIsHalved) {
  device->product_fault = [](const gpu::Csr& tile) {
    return tile.rows > 50 ? ProductFault::refused : ProductFault::none;
  };
  EXPECT_TRUE(multiply().empty());
  EXPECT_EQ(device->products, 7);
}

TEST_F(GpuFaults, ATileThatKeepsFailingIsRedoneOnTheCpu) {
  for (const auto fault :
       {ProductFault::refused, ProductFault::zeros, ProductFault::one_wrong_value}) {
    device->product_fault = [=](const gpu::Csr& /*tile*/) { return fault; };
    const auto notes = multiply();
    ASSERT_EQ(notes.size(), 1);
    EXPECT_TRUE(notes[0].starts_with("4 overlap tiles kept failing")) << notes[0];
  }
}

TEST_F(GpuFaults, BatchesShrinkWhenAllocationsFailAndSeveralGpusShareThem) {
  const EgoViews egos = view_egos(small_planted(100).graph, {}, {});
  const auto expected = find_partials(egos, {}, *gpu::make_backend({device}, 0), {});
  device->capacity = 60'000;
  EXPECT_TRUE(find_partials(egos, {}, *gpu::make_backend({device}, 1 << 30), {}) == expected);

  const auto second = std::make_shared<simt::SimulatedDevice>(1);
  EXPECT_TRUE(find_partials(egos, {}, *gpu::make_backend({device, second}, 50'000), {}) ==
              expected);
  EXPECT_GT(second->peak_bytes, 0);
}

TEST_F(GpuFaults, AnEgoThatCannotFitRunsOnTheCpu) {
  const Graph graph = small_planted(100).graph;
  const auto backend = gpu::make_backend({device}, 10);
  EXPECT_TRUE(find_partials(view_egos(graph, {}, {}), {}, *backend, {}) == find_partials(graph));
  EXPECT_TRUE(backend->notes().back().starts_with("100 egos did not fit"));
}

TEST_F(GpuFaults, AutoTakesASoundGpuForALargeGraph) {
  EXPECT_EQ(choose("auto").backend->name(), "cuda:0 (simulated)");
  EXPECT_EQ(choose("auto", 1000).reason, "the graph is too small for a GPU to pay");
  EXPECT_EQ(choose("cuda", 1000).backend->name(), "cuda:0 (simulated)");
  EXPECT_TRUE(choose("cpu").backend->name().starts_with("cpu"));
}

TEST_F(GpuFaults, AutoSaysWhyItTookTheCpu) {
  device->product_fault = [](const gpu::Csr& /*tile*/) { return ProductFault::zeros; };
  EXPECT_TRUE(choose("auto").reason.starts_with("cuda:0 failed a check of overlaps"));
  device->launches_fail = true;
  EXPECT_EQ(choose("auto").reason, "the GPU failed to launch a kernel");
  inventory = {{}, "no driver"};
  EXPECT_EQ(choose("auto").reason, "no driver");
}

TEST_F(GpuFaults, NamedGpusAreTakenOrRefused) {
  inventory.usable.push_back(std::make_shared<simt::SimulatedDevice>(1));
  EXPECT_EQ(choose("cuda:1").backend->name(), "cuda:1 (simulated)");
  EXPECT_EQ(choose("cuda:1,0").backend->name(), "cuda:0 (simulated), cuda:1 (simulated)");
  EXPECT_TRUE(fails([&] { choose("cuda:0,2"); }, Fault::device, "has 2 GPUs"));
  for (const char* name : {"gpu", "cuda:", "cuda:0,", "cuda:-1", "cuda:0x", ""}) {
    EXPECT_TRUE(fails([&] { choose(name); }, Fault::usage, "device takes")) << name;
  }
  inventory = {{}, "no driver"};
  EXPECT_TRUE(fails([&] { choose("cuda"); }, Fault::device, "no driver"));
}

}  // namespace pcma::test
