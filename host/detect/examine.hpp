#pragma once

#include "detect/choose_backend.hpp"
#include "pcma/devices.hpp"

namespace pcma {

using TakeFinding = std::function<void(const Finding&)>;

/// The text that `write_device_report` writes.
std::string device_report(const TakeFinding& take, const Machine& machine, const Context& context);

}  // namespace pcma
