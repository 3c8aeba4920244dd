#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <stop_token>
#include <string>
#include <string_view>

#include "pcma/error.hpp"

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

  /// "cpu", "cuda", "cuda:N,…", or "auto", which gives the GPUs each stage that they are sound and
  /// quicker for. Step 1's rounding differs between devices, and can tip a member that sits on a
  /// threshold. So "auto" times the stages once, and remembers that in the user's cache folder.
  std::string device = "auto";

  /// The bytes to use on each GPU. 0 takes most of what is free.
  std::uint64_t gpu_memory = 0;

  /// The bytes that a call may hold, with its graph. It works in smaller pieces to stay under them,
  /// or throws `Fault::memory` early with the amount that it needs. 0 takes what the machine has.
  /// It never changes a result.
  std::uint64_t memory = 0;

  /// A folder that keeps Step 1's result, piece by piece, for `detect` and `find_partials`. They
  /// reuse what is there, and throw `Fault::usage` if it is of another graph or other `EgoOptions`.
  std::filesystem::path checkpoint = {};

  /// How the notes that a call returns name options.
  Spelling spelling = {};
};

/// Every `count`th piece of some work, from piece `index`: one process's part among `count`.
struct Share {
  std::size_t index = 0;
  std::size_t count = 1;
};

}  // namespace pcma
