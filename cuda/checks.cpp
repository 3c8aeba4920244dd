#include "checks.hpp"

#include <fmt/core.h>

#include "core/stopwatch.hpp"
#include "ego/partials.hpp"
#include "merge/merge.hpp"
#include "solvers.hpp"

namespace pcma::gpu {
namespace {

// Rounding differs, and tips a vertex that sits on a threshold.
constexpr double kMinAgreement = 0.95;

Check check_blocks(Device& device, const EgoViews& egos) {
  const Range range{0, std::min<std::size_t>(egos.graph.vertex_count(), 10'000)};
  const HostBlocks expected(egos, range);
  const auto stream = device.open_stream();
  Job job(*stream, device.free_bytes());
  const DeviceBlocks blocks = extract_blocks(egos, upload_graph(egos, job), range, job);
  const bool equal =
      job.download(blocks.first_rows, blocks.egos + 1) == expected.first_rows &&
      job.download(blocks.neighbours, blocks.rows) == expected.neighbours &&
      job.download(blocks.first_entries, blocks.rows + 1) == expected.first_entries &&
      job.download(blocks.entries, expected.entries.size()) == expected.entries;
  return {"ego blocks", equal, equal ? "equal" : "they differ"};
}

Ragged<Candidate> sorted_overlaps(Backend& backend, const ScoreMatrix& matrix, double& seconds,
                                  const Context& context) {
  const Stopwatch stopwatch;
  auto pairs = backend.overlap_solver(matrix, {}, context)->solve({0, matrix.rows.size()}, context);
  seconds = stopwatch.elapsed();
  for_each_index(context, pairs.size(), [&](std::size_t row) { std::ranges::sort(pairs[row]); });
  return pairs;
}

}  // namespace

double agreement(const PartialCommunities& a, const PartialCommunities& b) {
  if (a.size() + b.size() == 0) return 1;
  std::size_t shared = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const auto [first, last] = std::ranges::equal_range(b.egos, a.egos[i]);
    for (auto ego = first; ego != last; ++ego) {
      if (!std::ranges::equal(a.members[i], b.members[ego - b.egos.begin()])) continue;
      ++shared;
      break;
    }
  }
  return 2.0 * static_cast<double>(shared) / static_cast<double>(a.size() + b.size());
}

std::vector<Check> check_stages(const Devices& devices, const Graph& graph,
                                const Context& context) {
  const Context checking = during(context, "checking the GPU");
  const EgoViews egos = view_egos(graph, {}, checking);
  const Check blocks = check_blocks(*devices.front(), egos);
  const auto cpu = make_cpu_backend();
  const auto gpu = make_backend(devices, 0);

  Stopwatch stopwatch;
  const PartialCommunities expected = find_partials(egos, {}, *cpu, checking);
  const double cpu_seconds = stopwatch.lap();
  const PartialCommunities found = find_partials(egos, {}, *gpu, checking);
  const double gpu_seconds = stopwatch.lap();
  const double share = agreement(expected, found);
  const Check partials{"partial communities", share >= kMinAgreement && gpu->notes().empty(),
                       fmt::format("{:.2f}% equal", 100 * share), cpu_seconds, gpu_seconds};

  const ScoreMatrix matrix = initial_matrix(expected, {}, checking);
  Check overlaps{"overlaps", false, "they differ"};
  if (sorted_overlaps(*cpu, matrix, overlaps.cpu_seconds, checking) ==
      sorted_overlaps(*gpu, matrix, overlaps.gpu_seconds, checking)) {
    overlaps.passed = gpu->notes().empty();
    overlaps.detail = overlaps.passed ? "equal" : gpu->notes().back();
  }
  return {blocks, partials, overlaps};
}

}  // namespace pcma::gpu
