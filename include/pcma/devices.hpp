#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "pcma/context.hpp"

namespace pcma {

/// Throws now if `device`, as `Context::device`, is malformed or names a GPU that is not there.
PCMA_API void check_device(std::string_view device);

/// A fact about this machine, or the outcome of a check on the device that came before it.
struct Finding {
  std::string subject;
  std::string detail;
  std::optional<bool> passed = {};  ///< Set for a check.
};

/// Lists the back ends and checks each GPU against the CPU. It takes a while, so it hands over each
/// finding as it is made.
PCMA_API void examine_devices(const std::function<void(const Finding&)>& take,
                              const Context& context = {});

/// The same on more graphs. It writes the hardware and every finding to `path`, as JSON.
PCMA_API void write_device_report(const std::filesystem::path& path,
                                  const std::function<void(const Finding&)>& take,
                                  const Context& context = {});

}  // namespace pcma
