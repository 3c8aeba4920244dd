#include "cuda/on_device.hpp"
#include "ego/partials.hpp"
#include "merge/overlaps.hpp"
#include "ranges.hpp"
#include "support/score_matrices.hpp"
#include "trial.hpp"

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

  std::shared_ptr<simt::SimulatedDevice> device = std::make_shared<simt::SimulatedDevice>();
};

TEST_F(GpuFaults, ATileThatIsTooLargeIsHalved) {
  device->product_fault = [](const gpu::Csr& tile) {
    return tile.rows > 50 ? ProductFault::refused : ProductFault::none;
  };
  EXPECT_TRUE(multiply().empty());
  EXPECT_EQ(device->products, 7);
}

TEST_F(GpuFaults, ATileThatKeepsFailingIsRedoneOnTheCpu) {
  for (const auto fault :
       {ProductFault::refused, ProductFault::zeros, ProductFault::one_wrong_value,
        ProductFault::not_a_number, ProductFault::wild_offset, ProductFault::wild_column,
        ProductFault::other_column}) {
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

TEST_F(GpuFaults, ATileTakesDoublesOnlyIfAnEntryCouldPassAFloat) {
  std::set<gpu::Precision> used;
  device->product_fault = [&](const gpu::Csr& tile) {
    used.insert(tile.precision);
    return ProductFault::none;
  };
  // Two rows whose overlap is 3·s², with 2²⁴ between that of the one s and the other.
  for (const std::uint32_t s : {2364, 2365}) {
    ScoreMatrix matrix = initial_matrix({{{0, 1, 2}, {0, 1, 2}}, {0, 1}}, {}, {});
    const std::vector<ScoredVertex> members = {{0, s}, {1, s}, {2, s}};
    for (ScoreRow& row : matrix.rows) row = ScoreRow(members, {3 * s, s});
    matrix.changed = {0, 1};
    used.clear();
    const auto backend = gpu::make_backend({device}, 0);
    const auto pairs = backend->overlap_solver(matrix, {}, {})->solve({0, 2}, {});
    ASSERT_EQ(pairs.values().size(), 1);
    EXPECT_EQ(pairs.values()[0].overlap, 3 * s * s);
    EXPECT_EQ(used, std::set{s == 2364 ? gpu::Precision::floats : gpu::Precision::doubles});
    EXPECT_TRUE(backend->notes().empty());
  }
}

TEST_F(GpuFaults, OneCallGivesEveryStreamOfEveryGpuARange) {
  const gpu::Workers workers({{device, 1}, {std::make_shared<simt::SimulatedDevice>(1), 1}});
  const auto pieces = [&](gpu::Costs costs) {
    return gpu::cut_by_cost({0, 1000}, costs, workers, [](std::size_t /*i*/) { return 1; }).size();
  };
  EXPECT_EQ(pieces({10, 5000}), 4);
  EXPECT_EQ(pieces({500, 5000}), 2);
  EXPECT_EQ(pieces({500, 100}), 10);

  PartialCommunities partials;
  for (VertexId row = 0; row < 17'000; ++row) partials.members.push_back(span_of(row / 2 * 4, 4));
  const ScoreMatrix matrix = initial_matrix(partials, {}, {});
  const auto backend = gpu::make_backend({device}, 0);
  EXPECT_EQ(backend->overlap_solver(matrix, {}, {})->solve({0, 17'000}, {}).values().size(), 8500);
  EXPECT_EQ(device->products, 2);
}

// The EM stops long before so many iterations, but the limits must go by the most.
TEST_F(GpuFaults, NoLaunchOfTheEmHasMoreWorkThanAWatchdogAllows) {
  const EgoOptions options{.max_iterations = 3'000'000, .tolerance = 0.5};
  const EgoViews egos = view_egos(small_planted(100).graph, options, {});
  std::atomic<std::uint64_t> most_in_a_launch = 0;
  std::atomic<std::uint64_t> most_in_an_ego = 0;
  device->on_launch = [&](gpu::Kernel& kernel) {
    const auto* const fit = simt::as_job<gpu::FitEgos, gpu::PaperKernel>(kernel);
    std::uint64_t all = 0;
    for (std::uint32_t i = 0; fit != nullptr && i < fit->count; ++i) {
      const std::uint32_t size = fit->blocks.size(fit->egos[i]);
      const std::uint64_t edges = fit->blocks.edges(fit->egos[i]);
      const std::uint64_t work =
          2 * (edges + size) * colour_count(options, size, edges) * options.max_iterations;
      all += work;
      if (work > most_in_an_ego) most_in_an_ego = work;
    }
    if (all > most_in_a_launch) most_in_a_launch = all;
  };
  const auto headless = gpu::make_backend({device}, 0);
  const auto expected = find_partials(egos, options, *headless, {});
  EXPECT_LE(most_in_a_launch, gpu::kMostLaunchWork);
  EXPECT_GT(most_in_an_ego.exchange(0), gpu::kMostEgoWork);
  EXPECT_TRUE(headless->notes().empty());

  device->described.has_watchdog = true;
  const auto watched = gpu::make_backend({device}, 0);
  EXPECT_GT(gpu::agreement(find_partials(egos, options, *watched, {}), expected), 0.9);
  EXPECT_LE(most_in_an_ego, gpu::kMostEgoWork);
  ASSERT_EQ(watched->notes().size(), 1);
  EXPECT_NE(watched->notes()[0].find("would outlast the watchdog"), std::string::npos);
}

}  // namespace pcma::test
