// A sweep runs on the device from its first wave to its last. The host's model changes only after
// that, so the CPU can take over from any sweep that does not fit.

#include "batches.hpp"
#include "graph/grades.hpp"
#include "resident_model.hpp"
#include "solvers.hpp"

namespace pcma::gpu {
namespace {

// A launch takes so many links or members. That fills any GPU, and is soon over.
constexpr std::uint64_t kMostInALaunch = 1 << 22;

/// The new sets of one batch.
struct Decided {
  Buffer<VertexId> vertices;
  Ragged<Membership> sets;
};

class Sweep {
 public:
  Sweep(const Model& model, DeviceModel device, Count most_size, Job& whole)
      : job_(Job::beside(whole)),
        device_(device),
        rules_(rules_of(model)),
        work_{bytes_of<DecisionSpace>, most_size} {
    std::vector<float> factors;
    for (std::size_t grade = 0; grade < model.weighting.grades().count(); ++grade)
      factors.push_back(model.weighting.background_factor(grade));
    device_.background_factors = job_.upload(factors);
    device_.activity = job_.upload(model.activity);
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
    job_.download(device_.activity, std::span(model.activity));
    for (const auto& [vertices, sets] : decided_) model.sets.replace(vertices, sets, context);
  }

 private:
  Job job_;
  DeviceModel device_;
  Rules rules_;
  TeamWork work_;
  std::vector<Decided> decided_;
};

/// Has `kernel_for(part)` work out each part of `values`, with `lanes` threads for a value.
template <class T>
void fill_in_parts(std::span<T> values, Count lanes, Job& whole, auto kernel_for) {
  for (std::uint64_t first = 0; first < values.size(); first += kMostInALaunch) {
    const auto own = values.subspan(first, std::min(kMostInALaunch, values.size() - first));
    Job job = Job::beside(whole);
    const Part<T> part{first, static_cast<Count>(own.size()), job.array<T>(own.size())};
    job.launch(kernel_for(part), own.size() * lanes);
    job.download(part.values, own);
  }
}

class GpuSetSolver final : public SetSolver {
 public:
  GpuSetSolver(Model& model, Workers& workers, Detours& detours)
      : model_(model),
        job_(workers.sole_job()),
        most_size_(most_size_for(workers)),
        detours_(detours) {}

  void sweep(const Ragged<VertexId>& waves, const Context& context) override {
    const auto on_gpu = [&](const DeviceModel& device) {
      Sweep sweep(model_, device, most_size_, job_);
      for (const auto wave : waves) {
        report(context, {}, 0, 0);
        sweep.decide(wave);
      }
      resident_->take_in_sets();
      sweep.hand_over(model_, context);
    };
    if (!has_run(on_gpu, context)) cpu_->sweep(waves, context);
  }

  Graph unexplained_links(const Context& context) override {
    Buffer<std::uint8_t> marks(model_.strong.adjacency().size());
    const auto on_gpu = [&](const DeviceModel& device) {
      const auto vertices = static_cast<Count>(model_.strong.vertex_count());
      fill_in_parts(std::span(marks), 1, job_, [&](Part<std::uint8_t> part) {
        return MarkUnexplained{device, vertices, part};
      });
    };
    if (has_run(on_gpu, context)) return links_from_grade(model_.strong, marks.data(), 1, context);
    return cpu_->unexplained_links(context);
  }

  Ragged<std::uint32_t> inner_links(const Cover& cover, const Context& context) override {
    auto links = shaped_like<std::uint32_t>(cover);
    const auto on_gpu = [&](const DeviceModel& device) {
      if (has_row_above(cover.offsets(), most_size_) &&
          has_row_above(model_.strong.offsets(), most_size_))
        throw TooLongALaunch();
      Job job = Job::beside(job_);
      const Lists rows{job.upload(cover.offsets()), job.upload(cover.values())};
      fill_in_parts(links.values(), CountInnerLinks::kLanes, job, [&](Part<Count> part) {
        return CountInnerLinks{device.strong, rows, static_cast<Count>(cover.size()), part};
      });
    };
    if (has_run(on_gpu, context)) return links;
    return cpu_->inner_links(cover, context);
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
  Count most_size_;
  Detours& detours_;
  std::optional<ResidentModel> resident_;
  std::unique_ptr<SetSolver> cpu_;
};

}  // namespace

std::unique_ptr<SetSolver> make_set_solver(Model& model, Workers& workers, Detours& detours) {
  return std::make_unique<GpuSetSolver>(model, workers, detours);
}

}  // namespace pcma::gpu
