#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "pcma/context.hpp"

namespace pcma {

/// The indices from `begin` up to, but not including, `end`.
struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - begin; }
};

/// One piece of a parallel loop.
struct Chunk : Range {
  std::size_t index = 0;  ///< Its place among the loop's chunks.
  unsigned worker = 0;    ///< No two chunks run on one worker at the same time.
};

constexpr std::size_t ceil_div(std::size_t a, std::size_t b) { return (a + b - 1) / b; }

/// A grain of up to `most`, which leaves a short loop enough chunks for many cores. Below a 32nd of
/// `most`, a chunk would not be worth handing out.
constexpr std::size_t even_grain(std::size_t count, std::size_t most) {
  constexpr std::size_t kEnoughChunks = 512;
  return std::clamp(count / kEnoughChunks, ceil_div(most, 32), most);
}

unsigned worker_count(const Context& context);

/// Throws if the caller asked to stop.
void check_stop(const Context& context);

/// Tells the caller how far `stage` is, and throws if the caller asked to stop.
void report(const Context& context, std::string_view stage, std::size_t done, std::size_t total);

/// A context for one part of a larger job, which shows that part's progress as progress through
/// `part` of `total`. `context` and `stage` must outlive it.
Context part_of(const Context& context, std::string_view stage, Range part, std::size_t total);

/// A context whose loops all show as `stage` being under way, with no measure of how far.
inline Context during(const Context& context, std::string_view stage) {
  return part_of(context, stage, {}, 0);
}

/// A context for the loops within one chunk of another loop.
inline Context on_one_thread(const Context& context) {
  return {.threads = 1, .stop = context.stop, .memory = context.memory};
}

/// Runs `body` on `0..count` in chunks of `grain`, which start in order.
///
/// The chunks do not depend on the thread count. If several throw, the earliest one's exception
/// is passed on.
void for_chunks(const Context& context, std::size_t count, std::size_t grain,
                const std::function<void(const Chunk&)>& body);

/// Runs `body(i)` for each `i` in `0..count`, for bodies that are short and about equal.
template <class Body>
void for_each_index(const Context& context, std::size_t count, Body body) {
  for_chunks(context, count, even_grain(count, 2048), [&](const Chunk& chunk) {
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) body(i);
  });
}

/// Adds to a sum that other threads may add to, if it `is_shared`. That is several times as slow.
template <class T>
void add_to(T& sum, T step, bool is_shared) {
  if (is_shared) {
    std::atomic_ref(sum).fetch_add(step, std::memory_order_relaxed);
  } else {
    sum += step;
  }
}

/// Scratch space for each worker, made by the worker on first use.
template <class T>
class PerWorker {
 public:
  explicit PerWorker(const Context& context) : slots_(worker_count(context)) {}

  template <class... Args>
  T& get(const Chunk& chunk, const Args&... args) {
    std::optional<T>& value = slots_[chunk.worker].value;
    return value ? *value : value.emplace(args...);
  }

  template <class Visit>
  void for_each(Visit visit) {
    for (Slot& slot : slots_) {
      if (slot.value) visit(*slot.value);
    }
  }

 private:
  // Two cache lines apart, since neighbouring lines are fetched together.
  struct alignas(128) Slot {
    std::optional<T> value;
  };
  std::vector<Slot> slots_;
};

}  // namespace pcma
