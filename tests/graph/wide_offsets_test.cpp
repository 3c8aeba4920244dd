// Offsets past 2³², without the memory: the entries before them are never touched.

#include <sys/mman.h>

#include "checkpoint/pieces.hpp"
#include "graph/storage.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

// A few rows lie before the boundary, and one across it.
constexpr std::uint64_t kFarStart = (std::uint64_t{1} << 32) - 101;

std::vector<std::uint64_t> moved_far(std::span<const std::uint64_t> offsets) {
  std::vector<std::uint64_t> moved;
  for (const std::uint64_t offset : offsets) moved.push_back(kFarStart + offset);
  return moved;
}

}  // namespace

TEST(WideOffsets, AGraphGivesTheSameResultsPastThem) {
  const auto [graph, truth] = small_planted(300);
  GraphArrays arrays = arrays_of(graph);
  const std::size_t count = kFarStart + arrays.neighbours.size();
  void* const memory = mmap(nullptr, 4 * count, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) GTEST_SKIP() << "no room for 16 GiB of addresses";
  std::ranges::copy(arrays.neighbours, static_cast<VertexId*>(memory) + kFarStart);
  const auto offsets = moved_far(arrays.offsets);
  arrays.offsets = offsets;
  arrays.neighbours = {static_cast<const VertexId*>(memory), count};
  const Graph far =
      detail::GraphAccess::over(arrays, {memory, [&](void* start) { munmap(start, 4 * count); }});

  const Context cpu{.device = "cpu"};
  const Options options = preset("paper-benchmark");
  EXPECT_EQ(detect(far, options, cpu).communities.members,
            detect(graph, options, cpu).communities.members);
  EXPECT_EQ(graph_stats(far).triangles, graph_stats(graph).triangles);
  EXPECT_EQ(count_edges(far, truth).back().inner, count_edges(graph, truth).back().inner);
}

TEST(WideOffsets, SumsAndCutsGoPastThem) {
  constexpr std::uint32_t kSize = 3'000'000'000;
  const auto sums = running_sums({.threads = 2}, 30'000, [](std::size_t /*i*/) { return kSize; });
  EXPECT_EQ(sums.back(), std::uint64_t{30'000} * kSize);
  const std::vector<Range> pieces = cut_evenly(sums, 3);
  ASSERT_EQ(pieces.size(), 3);
  for (const Range piece : pieces) EXPECT_EQ(piece.size(), 10'000);
}

}  // namespace pcma::test
