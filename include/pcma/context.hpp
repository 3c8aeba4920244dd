#pragma once

#include <cstdint>
#include <functional>
#include <stop_token>
#include <string_view>

namespace pcma {

struct Progress {
  std::string_view stage;
  std::uint64_t done = 0;
  std::uint64_t total = 0;  ///< 0 when it is not known.
};

/// How a call runs, as opposed to what it computes.
struct Context {
  /// 0 uses every core. The thread count never changes a result.
  unsigned threads = 0;

  /// A stop request ends the call with `Fault::cancelled`.
  std::stop_token stop = {};

  /// Called often, and only on the calling thread. An exception from it ends the call.
  std::function<void(const Progress&)> on_progress = {};
};

}  // namespace pcma
