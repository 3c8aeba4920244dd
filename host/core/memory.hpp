#pragma once

#include <cstdint>

namespace pcma {

/// The most that this process could have: the machine's memory, or a limit set on the process or
/// its control group.
std::uint64_t memory_limit();

}  // namespace pcma
