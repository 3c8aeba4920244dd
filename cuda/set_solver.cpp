// A sweep runs on the device from its first wave to its last. The host's model changes only after
// that, so the CPU can take over from any sweep that does not fit.

#include "batches.hpp"
#include "resident_model.hpp"
#include "solvers.hpp"

namespace pcma::gpu {
namespace {

// One team draws a vertex's links one by one. With more sightings, that could take half a second.
constexpr Count kMostSightings = 1 << 18;

/// The new sets of one batch.
struct Decided {
  Buffer<VertexId> vertices;
  Ragged<Membership> sets;
};

class Sweep {
 public:
  Sweep(const Model& model, DeviceModel device, bool has_watchdog, Job& whole)
      : job_(Job::beside(whole)),
        device_(device),
        rules_(rules_of(model)),
        work_{bytes_of<DecisionSpace>, has_watchdog ? kMostSightings : size_bound(1)} {
    std::vector<float> factors;
    for (std::size_t grade = 0; grade < model.weighting.grades().count(); ++grade)
      factors.push_back(model.weighting.background_factor(grade));
    device_.background_factors = job_.upload(factors);
    device_.stirs = job_.upload(model.stirs);
    rules_.communities = device_.communities = job_.upload(model.communities);
  }

  void decide(std::span<const VertexId> wave) {
    Job job = Job::beside(job_);
    const Sizes sizes = make_sizes({job.upload(wave), wave.size()}, job);
    job.launch(MeasureWave{device_, sizes}, wave.size() * MeasureWave::kLanes);

    // No set is replaced until the whole wave has decided.
    std::vector<ReplaceSets> replacements;
    for_each_batch(sizes, work_, job, [&](const Batch& batch) {
      auto* const chosen = job.array<DeviceSet>(batch.count);
      job.stream().launch(DecideSets{batch, device_, rules_, chosen}, grid_of(batch, kUrnWords));
      const PackedSets sets = pack_sets({chosen, batch.count}, job_);
      decided_.push_back({job.download(batch.items, batch.count), sets.download(job)});
      replacements.push_back({device_, batch.items, batch.count, chosen});
    });
    for (const ReplaceSets& replacement : replacements)
      job.launch(replacement, std::uint64_t{replacement.count} * ReplaceSets::kLanes);
  }

  /// It takes no device memory, and so cannot leave `model` half changed.
  void hand_over(Model& model, const Context& context) {
    job_.download(device_.communities, std::span(model.communities));
    job_.download(device_.stirs, std::span(model.stirs));
    for (const auto& [vertices, sets] : decided_) model.sets.replace(vertices, sets, context);
  }

 private:
  Job job_;
  DeviceModel device_;
  Rules rules_;
  TeamWork work_;
  std::vector<Decided> decided_;
};

class GpuSetSolver final : public SetSolver {
 public:
  GpuSetSolver(Model& model, Workers& workers, Detours& detours)
      : model_(model),
        job_(workers.sole_job()),
        has_watchdog_(workers.has_watchdog()),
        detours_(detours) {}

  void sweep(const Ragged<VertexId>& waves, const Context& context) override {
    const auto on_gpu = [&](const DeviceModel& device) {
      Sweep sweep(model_, device, has_watchdog_, job_);
      for (const auto wave : waves) {
        report(context, {}, 0, 0);
        sweep.decide(wave);
      }
      resident_->take_in_sets();
      sweep.hand_over(model_, context);
    };
    if (!has_run(on_gpu, context)) cpu_->sweep(waves, context);
  }

  void notice(std::span<const VertexId> vertices) override {
    if (resident_) resident_->notice(vertices);
  }

 private:
  /// After its first failure, `cpu_` does all the work.
  bool has_run(auto on_gpu, const Context& context) {
    if (cpu_) return false;
    try {
      if (!resident_) resident_.emplace(model_, job_);
      on_gpu(resident_->catch_up(context));
      return true;
    } catch (const TooMuchAtOnce& failure) {
      detours_.sweep_failure = failure.what();
      resident_.reset();
      cpu_ = cpu_refine_backend().set_solver(model_, context);
      return false;
    }
  }

  Model& model_;
  Job job_;
  bool has_watchdog_;
  Detours& detours_;
  std::optional<ResidentModel> resident_;
  std::unique_ptr<SetSolver> cpu_;
};

}  // namespace

std::unique_ptr<SetSolver> make_set_solver(Model& model, Workers& workers, Detours& detours) {
  return std::make_unique<GpuSetSolver>(model, workers, detours);
}

}  // namespace pcma::gpu
