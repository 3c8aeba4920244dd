#include "checks.hpp"
#include "core/advice.hpp"
#include "core/parallel.hpp"
#include "core/text.hpp"
#include "ego/em_edges.hpp"
#include "pcma/pcma.hpp"

namespace pcma {
namespace {

using TakeFinding = std::function<void(const Finding&)>;

void examine_cpu(const TakeFinding& take, const Context& context) {
  constexpr double kLeastNmi = 0.8;  // Far below what a sound build gets, and far above chance.
  take({"cpu", fmt::format("{}, {}", simd_target(), counted(worker_count(context), "thread"))});
  const auto [graph, truth] = generate_planted({.vertices = 2000, .memberships = 1}, context);
  const double nmi = score(detect(graph, {}, context).communities.members, truth).nmi_lfk;
  take({"planted communities", fmt::format("NMI {:.3f}", nmi), nmi > kLeastNmi});
}

void examine_gpu(const std::shared_ptr<gpu::Device>& device, const TakeFinding& take,
                 const Context& context) {
  take({fmt::format("cuda:{}", device->index()),
        fmt::format("{}, {} free", device->name(), in_bytes(device->free_bytes()))});
  // The first run pays for loading the kernels and cuSPARSE.
  gpu::check_stages({device}, generate_planted({.vertices = 500}, context).graph, context);
  const Graph graph = generate_planted({.vertices = 200'000}, context).graph;
  for (const gpu::Check& check : gpu::check_stages({device}, graph, context)) {
    std::string detail = spell({check.detail}, context).front();
    if (check.gpu_seconds != 0)
      detail +=
          fmt::format("; {:.1f} times the CPU's speed", check.cpu_seconds / check.gpu_seconds);
    take({check.stage, detail, check.passed});
  }
}

}  // namespace

void examine_devices(const TakeFinding& take, const Context& context) {
  Context on_cpu = context;
  on_cpu.device = "cpu";
  examine_cpu(take, on_cpu);
  const auto [devices, trouble] = gpu::find_gpus();
  if (!trouble.empty()) take({"cuda", "not usable: " + trouble});
  for (const auto& device : devices) examine_gpu(device, take, on_cpu);
}

}  // namespace pcma
