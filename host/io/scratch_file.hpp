#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>

#include "io/descriptor.hpp"

namespace pcma {

/// Bytes on disk for any number of threads. The file is made in TMPDIR on first use, and has no
/// name, so it goes when the process does.
class ScratchFile {
 public:
  /// Returns where `bytes` went.
  std::uint64_t append(std::span<const std::byte> bytes);
  void read(std::uint64_t place, std::span<std::byte> bytes) const;

  std::uint64_t size() const { return size_; }

 private:
  std::mutex opening_;
  Descriptor descriptor_;
  std::atomic<std::uint64_t> size_ = 0;
};

}  // namespace pcma
