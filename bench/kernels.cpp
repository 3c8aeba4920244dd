// The hot loops one at a time, on one thread, on the paper's simple benchmark.

#include <benchmark/benchmark.h>

#include "ego/em.hpp"
#include "merge/merge.hpp"
#include "pcma/pcma.hpp"
#include "solvers.hpp"

namespace pcma {
namespace {

const Graph& graph() {
  static const Graph planted = generate_planted().graph;
  return planted;
}

const PartialCommunities& partials() {
  static const PartialCommunities found = find_partials(graph());
  return found;
}

void extract_egos(benchmark::State& state) {
  const EgoViews views = view_egos(graph(), {}, {});
  EgoExtractor extractor(views);
  while (state.KeepRunning()) {
    for (VertexId ego = 0; ego < graph().vertex_count(); ++ego) {
      benchmark::DoNotOptimize(extractor.extract(ego));
    }
  }
  state.SetItemsProcessed(state.iterations() * graph().edge_count());
}

enum class Layout : std::uint8_t { edges, tiles, chosen };

/// The EM on a sample of egos, with a K of the argument. An item is one edge in one iteration.
void fit_egos(benchmark::State& state, Layout layout) {
  constexpr std::size_t kSampled = 200;
  constexpr int kRestarts = 10;  // As in `paper-social`.
  const EgoViews views = view_egos(graph(), {}, {});
  EgoExtractor extractor(views);
  const EmSettings settings{static_cast<std::uint32_t>(state.range(0)), 1, 20, -1};
  EdgeEm edges;
  TileEm tiles;
  EgoEm chosen;
  std::int64_t items = 0;
  while (state.KeepRunning()) {
    // The ends of edges, since the large egos take most of the time.
    for (std::size_t i = 0; i < kSampled; ++i) {
      const EgoNetwork network =
          extractor.extract(graph().adjacency()[scramble(i) % graph().adjacency().size()]);
      if (network.size() == 0) continue;
      items += static_cast<std::int64_t>(network.edges.size() + network.size());
      if (layout == Layout::chosen) chosen.prepare(network, settings.colours);
      const bool is_tiled =
          layout == Layout::tiles && tiles.prepare(network, settings.colours, HUGE_VAL);
      for (int restart = 0; restart < kRestarts; ++restart) {
        benchmark::DoNotOptimize(layout == Layout::chosen ? chosen.fit(settings)
                                 : is_tiled               ? tiles.fit(settings)
                                                          : edges.fit(network, settings));
      }
    }
  }
  state.SetItemsProcessed(items * kRestarts * settings.max_iterations);
}

void at_each_width(benchmark::internal::Benchmark* benchmark) {
  for (const int colours : {5, 8, 12, 16, 20}) benchmark->Arg(colours);
}

using MakeBackend = std::unique_ptr<Backend> (*)();

std::unique_ptr<Backend> make_gpu_backend() {
  const gpu::Devices devices = gpu::find_gpus().usable;
  return devices.empty() ? nullptr : gpu::make_backend({devices.front()}, 0);
}

void solve_egos(benchmark::State& state, MakeBackend make_backend) {
  const Context context{.threads = 1};
  const auto backend = make_backend();
  if (!backend) return state.SkipWithError(gpu::find_gpus().trouble.c_str());
  const auto solver = backend->ego_solver(view_egos(graph(), {}, {}), {}, context);
  while (state.KeepRunning()) solver->solve({0, graph().vertex_count()}, context);
  state.SetItemsProcessed(state.iterations() * graph().edge_count());
}

void solve_overlaps(benchmark::State& state, MakeBackend make_backend) {
  const Context context{.threads = 1};
  const ScoreMatrix matrix = initial_matrix(partials(), {}, context);
  const auto backend = make_backend();
  if (!backend) return state.SkipWithError(gpu::find_gpus().trouble.c_str());
  const auto solver = backend->overlap_solver(matrix, {}, context);
  while (state.KeepRunning()) solver->solve({0, matrix.rows.size()}, context);
  state.SetItemsProcessed(state.iterations() * matrix.rows.size());
}

void merge_partials(benchmark::State& state) {
  const PartialCommunities& input = partials();
  while (state.KeepRunning()) merge(input, {}, {.threads = 1});
  state.SetItemsProcessed(state.iterations() * input.size());
}

// What the machine gives one core, far past its caches: the bounds on the loops above.

void copy_memory(benchmark::State& state) {
  const Buffer<char> source(std::size_t{1} << 29, 1);
  Buffer<char> target(source.size(), 0);
  while (state.KeepRunning()) benchmark::DoNotOptimize(std::ranges::copy(source, target.data()));
  state.SetBytesProcessed(2 * state.iterations() * source.size());
}

void fetch_random_lines(benchmark::State& state) {
  constexpr std::size_t kFetches = 1 << 20;
  const Buffer<char> memory(std::size_t{1} << 30, 1);
  Random random(1);
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < kFetches; ++i) prefetch(&memory[random.below(memory.size())]);
  }
  state.SetItemsProcessed(state.iterations() * kFetches);
}

BENCHMARK(copy_memory);
BENCHMARK(fetch_random_lines);
BENCHMARK(extract_egos);
BENCHMARK_CAPTURE(fit_egos, edges, Layout::edges)->Apply(at_each_width);
BENCHMARK_CAPTURE(fit_egos, tiles, Layout::tiles)->Apply(at_each_width);
BENCHMARK_CAPTURE(fit_egos, chosen, Layout::chosen)->Apply(at_each_width);
BENCHMARK_CAPTURE(solve_egos, cpu, make_cpu_backend)->UseRealTime();
BENCHMARK_CAPTURE(solve_egos, gpu, make_gpu_backend)->UseRealTime();
BENCHMARK_CAPTURE(solve_overlaps, cpu, make_cpu_backend)->UseRealTime();
BENCHMARK_CAPTURE(solve_overlaps, gpu, make_gpu_backend)->UseRealTime();
BENCHMARK(merge_partials);

}  // namespace
}  // namespace pcma
