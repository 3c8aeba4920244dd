#include <fmt/format.h>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "solvers.hpp"

namespace pcma::gpu {
namespace {

std::vector<Share> share_out(const Devices& devices, std::size_t budget) {
  std::vector<Share> shares;
  for (const auto& device : devices) {
    // The rest is for the libraries' own use and the desktop.
    const std::size_t most = device->free_bytes() / 10 * 8;
    shares.push_back({device, budget != 0 ? budget : most});
  }
  return shares;
}

class GpuBackend final : public Backend {
 public:
  GpuBackend(const Devices& devices, std::size_t budget)
      : devices_(devices), workers_(share_out(devices, budget)) {}

  std::string name() const override {
    std::vector<std::string> names;
    for (const auto& device : devices_)
      names.push_back(fmt::format("cuda:{} ({})", device->traits().index, device->traits().name));
    return fmt::format("{}", fmt::join(names, ", "));
  }

  std::unique_ptr<EgoSolver> ego_solver(const EgoViews& egos, const EgoOptions& options,
                                        const Context& /*context*/) override {
    return make_ego_solver(egos, options, workers_, detours_);
  }

  std::unique_ptr<OverlapSolver> overlap_solver(const ScoreMatrix& matrix,
                                                const Thresholds& options,
                                                const Context& context) override {
    return make_overlap_solver(matrix, options, workers_, detours_, context);
  }

  std::unique_ptr<SetSolver> set_solver(Model& model, const Context& /*context*/) override {
    return make_set_solver(model, workers_, detours_);
  }

  void move_vertices(const Moving& moving, Grouping& groups, const Context& context) override {
    try {
      gpu::move_vertices(moving, groups, workers_, context);
    } catch (const TooMuchAtOnce& failure) {
      detours_.moving_failure = failure.what();
      cpu_refine_backend().move_vertices(moving, groups, context);
    }
  }

  std::vector<std::string> notes() const override {
    std::vector<std::string> notes;
    if (detours_.packed_on_host) {
      notes.push_back(advice(
          "the graph does not fit in `gpu_memory`, so ego networks were cut out on the CPU"));
    }
    for (const auto& [reason, count] : detours_.egos_on_cpu) {
      notes.push_back(mention_backticked(
          fmt::format("{} {}, and ran on the CPU", counted(count, "ego"), reason)));
    }
    if (detours_.tiles_on_cpu != 0) {
      notes.push_back(fmt::format("{} kept failing on the GPU ({}), and ran on the CPU",
                                  counted(detours_.tiles_on_cpu, "overlap tile"),
                                  mention_backticked(detours_.tile_failure)));
    }
    if (!detours_.sweep_failure.empty()) {
      notes.push_back(mention_backticked(
          fmt::format("the refinement {}, so the CPU took over", detours_.sweep_failure)));
    }
    if (!detours_.moving_failure.empty()) {
      notes.push_back(mention_backticked(
          fmt::format("a partition {}, and was made on the CPU", detours_.moving_failure)));
    }
    return notes;
  }

 private:
  Devices devices_;
  Workers workers_;
  Detours detours_;
};

}  // namespace

std::unique_ptr<Backend> make_backend(const Devices& devices, std::size_t budget) {
  return std::make_unique<GpuBackend>(devices, budget);
}

}  // namespace pcma::gpu
