// Counts what each stage of the default must fetch, and sets its time against the machine's bound.
// Usage: work GRAPH NANOSECONDS_A_RANDOM_LINE GIGABYTES_A_SECOND, with the last two from `kernels`.
//
// A look-up is a jump to a list, whose lines then stream. The bound takes every look-up to miss the
// cache, so it holds only for a graph that is far larger than that.

#include <fmt/core.h>

#include "core/stopwatch.hpp"
#include "ego/partials.hpp"
#include "graph/cover.hpp"
#include "merge/merge.hpp"
#include "model/activity.hpp"
#include "pcma/pcma.hpp"
#include "refine/refine.hpp"
#include "refine/seam.hpp"

namespace pcma {
namespace {

struct Work {
  double look_ups = 0;
  double bytes = 0;
  double seconds = 0;

  /// A list is found through its offset.
  void fetch_list(std::size_t list_bytes) {
    look_ups += 2;
    bytes += static_cast<double>(list_bytes);
  }
};

/// Hands the CPU one wave at a time, and counts what its active vertices will read.
class CountingSolver final : public CpuSetSolver {
 public:
  CountingSolver(Model& model, Work& work, const Context& context)
      : CpuSetSolver(model, context), model_(model), work_(work) {}

  void sweep(const Ragged<VertexId>& waves, const Context& context) override {
    for (const auto wave : waves) {
      for (const VertexId vertex : wave) {
        if (!is_active(model_.activity[vertex], model_.strong.degree(vertex))) continue;
        work_.fetch_list(model_.graph.neighbours(vertex).size_bytes());
        for (const VertexId other : model_.graph.neighbours(vertex))
          work_.fetch_list(model_.sets[other].size_bytes());
      }
      const Stopwatch stopwatch;
      decide(wave, context);
      work_.seconds += stopwatch.elapsed();
    }
  }

 private:
  const Model& model_;
  Work& work_;
};

struct CountingBackend final : CpuRefineBackend {
  std::unique_ptr<SetSolver> set_solver(Model& model, const Context& context) override {
    return std::make_unique<CountingSolver>(model, sweeps, context);
  }

  Work sweeps;
};

/// The neighbours' lists of each ego that the rounds take.
Work count_egos(const EgoViews& egos, EgoSolver& solver, const Context& context) {
  Work work;
  const auto solve = [&](std::span<const VertexId> taken, const Context& running) {
    std::vector<PartialCommunities> parts;
    for (const VertexId ego : taken) {
      for (const VertexId other : egos.views.neighbours(ego))
        work.fetch_list(egos.graph.neighbours(other).size_bytes());
      parts.push_back(solver.solve({ego, ego + 1}, running));
    }
    return concatenate(running, std::move(parts));
  };
  partials_in_rounds(egos.graph, solve, EgoOptions{}.seed, context);
  return work;
}

/// The first S·Sᵀ, in which each member of each row reads half a column.
Work count_product(const Cover& rows, std::size_t vertex_count, const Context& context) {
  const auto columns = count_memberships(rows, vertex_count, context);
  Work work;
  for (const VertexId member : rows.values()) work.fetch_list(columns[member] * sizeof(RowId) / 2);
  return work;
}

void count_stages(const char* path, double line_seconds, double bytes_a_second) {
  const Context context{.threads = 1, .device = "cpu"};
  const Options options = preset("default");
  const auto timed = [](double& seconds, auto stage) {
    Stopwatch stopwatch;
    auto result = stage();
    seconds = stopwatch.lap();
    return result;
  };
  Work reading;
  const Graph graph = timed(reading.seconds, [&] { return read_graph(path, {}, context).graph; });
  reading.bytes =
      static_cast<double>(std::filesystem::file_size(path) + graph.adjacency().size_bytes());

  const EgoViews egos = view_egos(graph, options.ego, context);
  const auto solver = make_cpu_ego_solver(egos, options.ego);
  Work step_1 = count_egos(egos, *solver, context);
  const auto partials = timed(
      step_1.seconds, [&] { return solver->solve_in_rounds(graph, options.ego.seed, context); });
  Work step_2 = count_product(partials.members, graph.vertex_count(), context);
  const auto merged =
      timed(step_2.seconds, [&] { return merge(partials, options.merge, context); });
  CountingBackend counter;
  refine_with(graph, chosen_seeds(sift(merged, options.sift, context)), options.refine, false, {},
              context, counter);

  fmt::print(
      "| Stage | Look-ups an edge | Bytes an edge | Bound (s) | Measured (s) | Distance |\n"
      "|---|--:|--:|--:|--:|--:|\n");
  const auto edges = static_cast<double>(graph.edge_count());
  for (const auto& [stage, work] :
       {std::pair("Reading", reading), std::pair("Step 1", step_1), std::pair("Step 2", step_2),
        std::pair("Sweeps", counter.sweeps)}) {
    const double bound = work.look_ups * line_seconds + work.bytes / bytes_a_second;
    fmt::print("| {} | {:.1f} | {:.0f} | {:.2f} | {:.2f} | {:.1f}× |\n", stage,
               work.look_ups / edges, work.bytes / edges, bound, work.seconds,
               work.seconds / bound);
  }
}

}  // namespace
}  // namespace pcma

int main(int argc, char** argv) {
  try {
    if (argc != 4)
      throw std::invalid_argument("usage: work GRAPH NANOSECONDS_A_RANDOM_LINE GIGABYTES_A_SECOND");
    pcma::count_stages(argv[1], std::stod(argv[2]) / 1e9, std::stod(argv[3]) * 1e9);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
