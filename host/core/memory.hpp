#pragma once

#include <cstdint>
#include <string_view>

#include "pcma/context.hpp"

namespace pcma {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// The most that this process could have: the machine's memory, or a limit set on the process or
/// its control group.
std::uint64_t memory_limit();

/// The most that this process has held so far.
std::uint64_t peak_memory_bytes();

/// The bytes that a call may hold.
std::uint64_t memory_budget(const Context& context);

/// Throws if `context.memory` is set, and less than `bytes`.
void require_memory(const Context& context, std::uint64_t bytes, std::string_view what);

/// Hands the system what the allocator has kept of freed memory, if the process is large or near
/// `context.memory`. Any other is quicker for reusing it.
void return_free_memory(const Context& context);

}  // namespace pcma
