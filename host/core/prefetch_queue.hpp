#pragma once

#include <utility>
#include <vector>

#include "core/prefetch.hpp"
#include "core/scan.hpp"

namespace pcma {

/// Cache lines that will soon be needed, to be fetched a few at a time between steps of arithmetic.
/// A core has about ten fetches under way at most, so a burst of more would only stall it.
class PrefetchQueue {
 public:
  /// Forgets what is waiting, and makes room for `most` calls of `add`.
  void restart(std::size_t most) {
    if (lines_.size() < kMostLines * most) lines_.resize(2 * kMostLines * most);
    next_ = end_ = lines_.data();
  }

  void add(const void* address) { *end_++ = address; }

  /// What a scan reads of a short list, and enough of a long one for the hardware to take over.
  void add(IdList list) {
    const auto first = reinterpret_cast<std::uintptr_t>(list.data());
    const std::size_t bytes = (list.size_bytes() + kLine - 1) / kLine * kLine;
    for (std::size_t i = 0; i < kMostLines; ++i) {
      end_[i] = reinterpret_cast<const void*>(first + i * kLine);  // NOLINT(*-int-to-ptr)
    }
    end_ += std::min(kMostLines, (first % kLine + bytes + kLine - 1) / kLine);
  }

  void fetch_some() { fetch_until(next_ + std::min(kAtOnce, end_ - next_)); }
  void fetch_rest() { fetch_until(end_); }

 private:
  static constexpr std::size_t kLine = 64;
  static constexpr std::size_t kMostLines = 4;
  static constexpr std::ptrdiff_t kAtOnce = 8;

  void fetch_until(const void** end) {
    std::for_each(std::exchange(next_, end), end, [](const void* line) { prefetch(line); });
  }

  std::vector<const void*> lines_;
  const void** next_ = nullptr;
  const void** end_ = nullptr;
};

}  // namespace pcma
