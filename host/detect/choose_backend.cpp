#include "detect/choose_backend.hpp"

#include <charconv>
#include <set>

#include "checks.hpp"
#include "core/fail.hpp"
#include "core/text.hpp"
#include "pcma/devices.hpp"
#include "pcma/generate.hpp"
#include "solvers.hpp"

namespace pcma {
namespace {

// Starting CUDA and loading cuSPARSE is a fixed cost, which a smaller graph is unlikely to repay.
constexpr std::uint64_t kMinGpuEdges = 2'000'000;

/// The N of "cuda:N,…", and none for "cuda".
std::set<int> named_gpus(std::string_view device) {
  std::set<int> indices;
  if (device == "cuda") return indices;
  const char* const end = device.data() + device.size();
  const char* rest = device.starts_with("cuda:") ? device.data() + 4 : nullptr;
  while (rest != nullptr && rest != end) {
    int index = 0;
    const auto [after, error] = std::from_chars(rest + 1, end, index);
    rest = error == std::errc{} && index >= 0 && (after == end || *after == ',') ? after : nullptr;
    indices.insert(index);
  }
  if (rest == nullptr)
    fail(Fault::usage, "`device` takes auto, cpu, cuda or cuda:N,..., not {}", excerpt(device));
  return indices;
}

gpu::Devices require_gpus(const gpu::Inventory& inventory, std::string_view device) {
  gpu::Devices chosen;
  std::set<int> wanted = named_gpus(device);
  for (const auto& gpu : inventory.usable) {
    if (device == "cuda" || wanted.erase(gpu->index()) != 0) chosen.push_back(gpu);
  }
  if (!chosen.empty() && wanted.empty()) return chosen;
  fail(Fault::device, "`device` {} cannot be used: {}", device,
       inventory.trouble.empty() ? "this machine has " + counted(inventory.usable.size(), "GPU")
                                 : inventory.trouble);
}

/// Why `devices` cannot be trusted, or nothing.
std::string try_small_batch(const gpu::Devices& devices, const Context& context) {
  const Graph graph =
      generate_planted({.vertices = 300, .background_degree = 4, .memberships = 1}).graph;
  for (const auto& device : devices) {
    for (const gpu::Check& check : gpu::check_stages({device}, graph, context)) {
      if (check.passed) continue;
      return fmt::format("cuda:{} failed a check of {} ({})", device->index(), check.stage,
                         check.detail);
    }
  }
  return {};
}

}  // namespace

void check_device(std::string_view device) {
  if (device != "auto" && device != "cpu") require_gpus(gpu::find_gpus(), device);
}

ChosenBackend choose_backend(std::uint64_t edges, const Context& context,
                             const std::function<gpu::Inventory()>& find_gpus,
                             std::optional<std::size_t> turn) {
  const auto own = [&](const gpu::Devices& all) {
    return turn && !all.empty() ? gpu::Devices{all[*turn % all.size()]} : all;
  };
  if (context.device == "cpu") return {make_cpu_backend(), {}};
  if (context.device != "auto") {
    return {gpu::make_backend(own(require_gpus(find_gpus(), context.device)), context.gpu_memory),
            {}};
  }
  if (edges < kMinGpuEdges) return {make_cpu_backend(), "the graph is too small for a GPU to pay"};
  const auto [usable, trouble] = find_gpus();
  const gpu::Devices devices = own(usable);
  std::string reason = trouble;
  try {
    if (!devices.empty()) reason = try_small_batch(devices, context);
    if (!devices.empty() && reason.empty()) {
      return {gpu::make_backend(devices, context.gpu_memory), {}};
    }
  } catch (const gpu::OutOfDeviceMemory& error) {
    reason = error.what();
  } catch (const Error& error) {
    if (error.fault() != Fault::device) throw;
    reason = error.message(context.spelling);
  }
  return {make_cpu_backend(), spell({reason}, context).front()};
}

}  // namespace pcma
