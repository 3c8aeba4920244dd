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
      names.push_back(fmt::format("cuda:{} ({})", device->index(), device->name()));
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

  std::vector<std::string> notes() const override {
    std::vector<std::string> notes;
    if (detours_.packed_on_host) {
      notes.push_back(advice(
          "the graph does not fit in `gpu_memory`, so ego networks were cut out on the CPU"));
    }
    if (detours_.egos_on_cpu != 0) {
      notes.push_back(advice("{} did not fit in `gpu_memory`, and ran on the CPU",
                             counted(detours_.egos_on_cpu, "ego")));
    }
    if (detours_.tiles_on_cpu != 0) {
      notes.push_back(fmt::format("{} kept failing on the GPU ({}), and ran on the CPU",
                                  counted(detours_.tiles_on_cpu, "overlap tile"),
                                  detours_.tile_failure));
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
