#include "detect/named_gpus.hpp"

#include <charconv>
#include <set>

#include "core/fail.hpp"
#include "core/text.hpp"
#include "pcma/devices.hpp"

namespace pcma {
namespace {

/// The N of "cuda:N,…", and none for all GPUs.
std::set<int> indices_in(std::string_view device) {
  std::set<int> indices;
  if (device == "cuda" || device == "auto") return indices;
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

}  // namespace

gpu::Devices named_gpus(const gpu::Inventory& inventory, std::string_view device,
                        std::optional<std::size_t> turn) {
  std::set<int> wanted = indices_in(device);
  const bool takes_all = wanted.empty();
  gpu::Devices named;
  for (const auto& gpu : inventory.usable) {
    if (takes_all || wanted.erase(gpu->traits().index) != 0) named.push_back(gpu);
  }
  if (device != "auto" && (named.empty() || !wanted.empty())) {
    fail(Fault::device, "`device` {} cannot be used: {}", device,
         inventory.trouble.empty() ? "this machine has " + counted(inventory.usable.size(), "GPU")
                                   : inventory.trouble);
  }
  return turn && !named.empty() ? gpu::Devices{named[*turn % named.size()]} : named;
}

gpu::Inventory open_gpus(const gpu::Devices& devices) {
  gpu::Inventory opened;
  for (const auto& device : devices) {
    if (const std::string trouble = device->open(); trouble.empty()) {
      opened.usable.push_back(device);
    } else {
      opened.trouble =
          fmt::format("cuda:{} ({}): {}", device->traits().index, device->traits().name, trouble);
    }
  }
  return opened;
}

void check_device(std::string_view device) {
  if (device != "auto" && device != "cpu") named_gpus(gpu::find_gpus(), device);
}

}  // namespace pcma
