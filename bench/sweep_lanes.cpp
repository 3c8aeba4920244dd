// Counts the share of lanes that work in the refinement's kernels, on the executor. It needs no
// GPU.
//
// The compiler reports each basic block that a thread enters. A warp's 32 traces are then played in
// lock step, with the lanes that are furthest back in the code going first, as on a GPU.

#include <cxxabi.h>
#include <fmt/core.h>

#include "pcma/pcma.hpp"
#include "refine/refine.hpp"
#include "simt/executor.hpp"
#include "simt/simulated_device.hpp"
#include "solvers.hpp"
#include "traced_kernels.hpp"

namespace pcma::simt {
namespace {

using gpu::kWarp;

// One block of threads in so many is traced.
constexpr unsigned kBlockStep = 8;

struct Step {
  const void* place;
  bool is_own;
};

struct Turns {
  double of_warps = 0;
  double active = 0;  ///< Of lanes, as a profiler counts them.
  double useful = 0;  ///< What a whole team does alike counts once.

  void add(const Turns& more) {
    *this = {of_warps + more.of_warps, active + more.active, useful + more.useful};
  }
};

Turns play(std::span<const std::vector<Step>> lanes, unsigned team_size) {
  Turns turns;
  for (std::array<std::size_t, kWarp> done = {};; ++turns.of_warps) {
    const void* first = nullptr;
    for (unsigned lane = 0; lane < kWarp; ++lane) {
      if (done[lane] == lanes[lane].size()) continue;
      const void* const place = lanes[lane][done[lane]].place;
      first = first == nullptr ? place : std::min(first, place, std::less{});
    }
    if (first == nullptr) return turns;
    for (unsigned lane = 0; lane < kWarp; ++lane) {
      if (done[lane] == lanes[lane].size() || lanes[lane][done[lane]].place != first) continue;
      ++turns.active;
      turns.useful += lanes[lane][done[lane]++].is_own ? 1 : 1.0 / team_size;
    }
  }
}

class Tracer {
 public:
  void start(const std::string& kernel, unsigned team_size) {
    finish_block();
    current_ = &by_kernel_[kernel];
    team_size_ = team_size;
    block_ = ~0U;
  }

  void note(const void* place) {
    const Position& at = position();
    if (at.block != block_) {
      finish_block();
      block_ = at.block;
      is_traced_ = blocks_++ % kBlockStep == 0;
    }
    if (!is_traced_) return;
    if (last_ != nullptr && at.marks != marks_) last_->is_own = true;
    marks_ = at.marks;
    last_ = &threads_[at.thread].emplace_back(Step{place, at.marks % 2 != 0});
  }

  void print() {
    finish_block();
    Turns all;
    for (const auto& [kernel, turns] : by_kernel_) all.add(turns);
    by_kernel_["all"] = all;
    fmt::print("| Kernel | Share of turns | Active | Useful |\n|---|--:|--:|--:|\n");
    for (const auto& [kernel, turns] : std::exchange(by_kernel_, {})) {
      if (turns.of_warps == 0) continue;
      fmt::print("| {} | {:.0f}% | {:.0f}% | {:.0f}% |\n", kernel,
                 100 * turns.of_warps / all.of_warps, 100 * turns.active / turns.of_warps / kWarp,
                 100 * turns.useful / turns.of_warps / kWarp);
    }
  }

 private:
  void finish_block() {
    if (std::exchange(last_, nullptr) == nullptr) return;
    for (std::size_t first = 0; first < threads_.size(); first += kWarp)
      current_->add(play(std::span(threads_).subspan(first, kWarp), team_size_));
    for (auto& steps : threads_) steps.clear();
  }

  std::map<std::string, Turns> by_kernel_;
  Turns* current_ = nullptr;
  unsigned team_size_ = 1;
  std::array<std::vector<Step>, gpu::kMaxBlock> threads_;
  Step* last_ = nullptr;
  unsigned marks_ = 0;
  unsigned block_ = 0;
  std::uint64_t blocks_ = 0;
  bool is_traced_ = false;
};

Tracer& tracer() {
  static Tracer only;
  return only;
}

bool is_in_kernel = false;

std::string name_of(const std::type_info& type) {
  const std::unique_ptr<char, void (*)(void*)> text(
      abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr), std::free);
  const std::string name = text.get();
  const std::size_t begin = name.rfind(':') + 1;
  return name.substr(begin, name.find(',') - begin);
}

void count(const Graph& graph) {
  const Context context{.threads = 1, .device = "cpu"};
  const Options options;
  const auto partials =
      make_cpu_backend()
          ->ego_solver(view_egos(graph, options.ego, context), options.ego, context)
          ->solve_in_rounds(graph, context);
  const Communities seeds = sift(merge(partials, options.merge, context), options.sift, context);
  const auto backend = gpu::make_backend({std::make_shared<SimulatedDevice>()}, 0);
  refine_with(graph, seeds, options.refine, false, {}, {}, context, *backend);
  tracer().print();
}

}  // namespace

void run_kernel(const gpu::Kernel& kernel, gpu::Grid grid, std::uint64_t seed) {
  with_traced_kernel(std::get<gpu::RefineKernel>(kernel), [&](const TracedKernel& traced) {
    tracer().start(fmt::format("{}, {} a team", name_of(*traced.type), traced.lanes), traced.lanes);
    is_in_kernel = true;
    run_grid(grid, seed, traced.run);
    is_in_kernel = false;
  });
}

}  // namespace pcma::simt

extern "C" void __sanitizer_cov_trace_pc() {
  if (pcma::simt::is_in_kernel) pcma::simt::tracer().note(__builtin_return_address(0));
}

int main(int argc, char** argv) try {
  for (const char* path : std::span(argv, argc).subspan(1))
    pcma::simt::count(pcma::read_graph(path).graph);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
