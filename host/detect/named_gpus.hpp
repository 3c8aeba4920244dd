#pragma once

#include <optional>
#include <string_view>

#include "device.hpp"

namespace pcma {

/// The GPUs that `device` stands for, which is not "cpu". It throws if it names one that is not
/// there. Processes that share a node each get one of them, by their `turn`. It opens none.
gpu::Devices named_gpus(const gpu::Inventory& inventory, std::string_view device,
                        std::optional<std::size_t> turn = {});

/// Those of `devices` that open. It says what was wrong with another.
gpu::Inventory open_gpus(const gpu::Devices& devices);

}  // namespace pcma
