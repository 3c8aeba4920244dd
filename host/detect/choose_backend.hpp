#pragma once

#include <functional>

#include "backend/backend.hpp"
#include "device.hpp"

namespace pcma {

struct ChosenBackend {
  std::unique_ptr<Backend> backend;
  std::string reason;  ///< Why "auto" took the CPU.
};

/// The back end that `context.device` names, for work on a graph of `edges` edges.
/// Processes that share a node each take one of its GPUs, by their `turn`.
ChosenBackend choose_backend(std::uint64_t edges, const Context& context,
                             const std::function<gpu::Inventory()>& find_gpus = gpu::find_gpus,
                             std::optional<std::size_t> turn = {});

}  // namespace pcma
