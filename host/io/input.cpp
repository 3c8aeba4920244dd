#include "io/input.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "core/fail.hpp"
#include "core/memory.hpp"
#include "io/compression.hpp"
#include "io/descriptor.hpp"
#include "io/encoding.hpp"
#include "pcma/ragged.hpp"

namespace pcma {

std::size_t ByteSource::fill(std::span<char> buffer) {
  std::size_t filled = 0;
  for (std::size_t count = 1; count != 0 && filled < buffer.size(); filled += count)
    count = read(buffer.subspan(filled));
  return filled;
}

std::string_view Lookahead::peek(std::size_t size) {
  ahead_.erase(0, std::exchange(taken_, 0));
  if (const std::size_t held = ahead_.size(); held < size && !has_ended_) {
    ahead_.resize(size);
    ahead_.resize(held + source_->fill(std::span(ahead_).subspan(held)));
    has_ended_ = ahead_.size() < size;
  }
  return std::string_view(ahead_).substr(0, size);
}

std::size_t Lookahead::read(std::span<char> buffer) {
  if (taken_ == ahead_.size()) return has_ended_ ? 0 : source_->read(buffer);
  const std::size_t count = ahead_.copy(buffer.data(), buffer.size(), taken_);
  taken_ += count;
  return count;
}

class Input::File final : public ByteSource {
 public:
  File(const std::filesystem::path& path, std::string name)
      : name_(std::move(name)),
        descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    struct stat status = {};
    if (!descriptor_ || fstat(descriptor_.get(), &status) != 0) fail_to_read();
    if (S_ISREG(status.st_mode)) size_ = status.st_size;
  }

  std::size_t read(std::span<char> buffer) override {
    while (true) {
      const ssize_t count = ::read(descriptor_.get(), buffer.data(), buffer.size());
      if (count >= 0) {
        position_ += count;
        return count;
      }
      if (errno != EINTR) fail_to_read();
    }
  }

  Contents map() const {
    void* const start = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, descriptor_.get(), 0);
    if (start == MAP_FAILED && errno == ENOMEM) throw std::bad_alloc();
    if (start == MAP_FAILED) fail_to_read();
    return {{static_cast<const char*>(start), size_},
            {start, [size = size_](void* memory) { munmap(memory, size); }}};
  }

  std::uint64_t position() const { return position_; }
  std::uint64_t size() const { return size_; }

 private:
  [[noreturn]] void fail_to_read() const {
    fail(Fault::input, "{}: cannot read: {}", name_, last_system_error());
  }

  std::string name_;
  Descriptor descriptor_;
  std::atomic<std::uint64_t> position_ = 0;
  std::uint64_t size_ = 0;
};

Input::Input(const std::filesystem::path& path)
    : name_(path == "-" ? "standard input" : path.string()) {
  auto file = std::make_unique<File>(path, name_);
  file_ = file.get();
  auto stored = std::make_unique<Lookahead>(std::move(file));
  const Lookahead* const as_stored = stored.get();
  bytes_ = decompressed(std::move(stored), name_);
  is_compressed_ = bytes_.get() != as_stored;
}

void Input::transcode(const std::string& encoding) {
  bytes_ = std::make_unique<Lookahead>(transcoded(std::move(bytes_), encoding, name_));
}

Input::Contents Input::contents() {
  if (!is_compressed_ && size() != 0) return file_->map();
  const auto all = std::make_shared<detail::Buffer<char>>();
  for (std::size_t room = 1 << 16; all->size() == all->capacity(); room *= 2) {
    const std::size_t held = all->size();
    if (room > memory_limit()) fail(Fault::memory, "{}: does not fit in memory", name_);
    all->reserve(room);
    all->resize(all->capacity());
    all->resize(held + bytes_->fill(std::span(*all).subspan(held)));
  }
  return {*all, all};
}

std::uint64_t Input::position() const { return file_->position(); }
std::uint64_t Input::size() const { return file_->size(); }

}  // namespace pcma
