#pragma once

#include <fmt/core.h>

#include <utility>

#include "core/advice.hpp"
#include "pcma/error.hpp"

namespace pcma {

/// Throws an `Error`. The message is written as for `advice`.
template <class... Args>
[[noreturn]] void fail(Fault fault, fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fault, advice(message, std::forward<Args>(args)...));
}

}  // namespace pcma
