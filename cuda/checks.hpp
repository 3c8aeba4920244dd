#pragma once

#include "trial.hpp"

namespace pcma::gpu {

/// Whether `device` is sound for `stage`, by small graphs that reach each of its kernels. For Step
/// 1 those are the kernels of each class of K that `options` can ask for.
std::vector<Check> check_stage(Stage stage, const std::shared_ptr<Device>& device,
                               const EgoOptions& options, const Context& context);

}  // namespace pcma::gpu
