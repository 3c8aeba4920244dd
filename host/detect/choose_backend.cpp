#include "detect/choose_backend.hpp"

#include <fmt/format.h>

#include "checks.hpp"
#include "core/fail.hpp"
#include "core/stopwatch.hpp"
#include "core/threads.hpp"
#include "detect/named_gpus.hpp"
#include "solvers.hpp"

namespace pcma {
namespace {

// One core is through so many edges in about the time that CUDA takes to start, so it is not even
// worth asking whether there is a GPU.
constexpr double kLeastEdges = 100'000;

/// The work of `stage`, as so many edges under the default.
double edges_of(const Workload& work, Stage stage) {
  const auto effort = [](const EgoOptions& ego) {
    return static_cast<double>(most_passes(ego)) *
           (ego.communities != 0 ? ego.communities : ego.max_communities);
  };
  const double factor = stage == Stage::partials ? effort(work.ego) / effort(Options().ego) : 1;
  return static_cast<double>(work.edges) * factor;
}

/// Judges one stage after another. It opens the GPUs only for one that may gain from them.
class Judge {
 public:
  Judge(const Workload& work, gpu::Devices devices, const Machine& machine, const Context& context)
      : work_(work),
        machine_(machine),
        context_(context),
        devices_(std::move(devices)),
        book_(machine.cache, devices_, context) {}

  /// Why `stage` should stay on the CPU, or nothing.
  std::string objection_to(Stage stage) {
    constexpr const char* kSlower = "the CPU is quicker for a graph of this size";
    std::optional<Speed> speed = book_.find(stage);
    if (speed && !pays(stage, *speed)) return kSlower;

    open();
    const Stopwatch stopwatch;
    if (std::string failure = check(stage); !failure.empty()) return failure;
    if (speed) return {};

    const double start = opening_seconds_ + stopwatch.elapsed();
    Context on_all_cores = context_;
    on_all_cores.threads = 0;
    auto measured = measure_speed(stage, usable(), machine_.trial_vertices, on_all_cores);
    if (const auto* failure = std::get_if<std::string>(&measured))
      return fmt::format("the GPU failed a trial of {} ({})", name_of(stage), *failure);
    std::get<Speed>(measured).gpu_start += start;
    speed = book_.keep(stage, std::get<Speed>(measured));
    if (!speed && stage == Stage::partials)
      return "its speed cannot be remembered, so the choice would not repeat; set XDG_CACHE_HOME";
    return pays(stage, speed.value_or(std::get<Speed>(measured))) ? "" : kSlower;
  }

  const gpu::Devices& usable() const { return opened_->usable; }

 private:
  // The thread count must not change a result, so it has no say in Step 1.
  bool pays(Stage stage, const Speed& speed) const {
    const unsigned threads = stage == Stage::partials ? machine_cores() : worker_count(context_);
    return speed.saving(edges_of(work_, stage), threads) > 0;
  }

  void open() {
    if (opened_) return;
    const Stopwatch stopwatch;
    opened_ = open_gpus(devices_);
    opening_seconds_ = stopwatch.elapsed();
  }

  std::string check(Stage stage) const {
    if (usable().empty()) return opened_->trouble;
    for (const auto& device : usable()) {
      for (const gpu::Check& check : gpu::check_stage(stage, device, work_.ego, context_)) {
        if (check.passed) continue;
        return fmt::format("cuda:{} failed a check of {} ({})", device->traits().index,
                           check.subject, check.detail);
      }
    }
    return {};
  }

  const Workload& work_;
  const Machine& machine_;
  const Context& context_;
  gpu::Devices devices_;
  SpeedBook book_;
  std::optional<gpu::Inventory> opened_;
  double opening_seconds_ = 0;
};

ChosenBackend choose_by_speed(const Workload& work, const Machine& machine,
                              const Context& context) {
  constexpr const char* kTooSmall = "the graph is too small for a GPU to pay";
  const auto is_small = [&](Stage stage) { return edges_of(work, stage) < kLeastEdges; };
  if (std::ranges::all_of(work.stages, is_small)) return {make_cpu_backend(), kTooSmall};
  const gpu::Inventory inventory = machine.find_gpus();
  if (inventory.usable.empty()) return {make_cpu_backend(), inventory.trouble};

  // The checks and the trials take no part in the user's run, and so none of its limits.
  Context trying = during(context, "trying the GPU");
  trying.gpu_memory = trying.memory = 0;
  Judge judge(work, named_gpus(inventory, "auto", machine.turn), machine, trying);
  std::vector<Stage> on_gpu;
  std::map<std::string, std::vector<std::string_view>> stages_by_objection;
  for (const Stage stage : work.stages) {
    const std::string objection = is_small(stage) ? kTooSmall : judge.objection_to(stage);
    if (objection.empty()) {
      on_gpu.push_back(stage);
    } else {
      stages_by_objection[objection].push_back(name_of(stage));
    }
  }

  std::vector<std::string> reasons;
  for (const auto& [objection, stages] : stages_by_objection) {
    reasons.push_back(stages.size() == work.stages.size()
                          ? objection
                          : fmt::format("{}: {}", fmt::join(stages, " and "), objection));
  }
  std::string reason = fmt::format("{}", fmt::join(spell(reasons, context), "; "));
  if (on_gpu.empty()) return {make_cpu_backend(), std::move(reason)};
  auto gpu = gpu::make_backend(judge.usable(), context.gpu_memory);
  return {reasons.empty() ? std::move(gpu) : make_mixed_backend(std::move(gpu), on_gpu),
          std::move(reason)};
}

}  // namespace

Workload workload_of(const Graph& graph, const Options& options) {
  Workload work{graph.edge_count(), {Stage::partials, Stage::overlaps}, options.ego};
  if (options.refine.passes != 0) work.stages.push_back(Stage::sweeps);
  return work;
}

ChosenBackend choose_backend(const Workload& work, const Context& context, const Machine& machine) {
  if (context.device == "cpu") return {make_cpu_backend(), {}};
  if (context.device == "auto") return choose_by_speed(work, machine, context);
  const gpu::Inventory opened =
      open_gpus(named_gpus(machine.find_gpus(), context.device, machine.turn));
  if (opened.usable.empty() || (context.device != "cuda" && !opened.trouble.empty()))
    fail(Fault::device, "`device` {} cannot be used: {}", context.device, opened.trouble);
  return {gpu::make_backend(opened.usable, context.gpu_memory), {}};
}

}  // namespace pcma
