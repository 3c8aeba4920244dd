#include "io/input.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "core/fail.hpp"
#include "io/decompress.hpp"
#include "io/descriptor.hpp"

namespace pcma {

std::string_view Lookahead::peek(std::size_t size) {
  ahead_.erase(0, std::exchange(taken_, 0));
  while (ahead_.size() < size) {
    const std::size_t held = ahead_.size();
    ahead_.resize(size);
    ahead_.resize(held + source_->read(std::span(ahead_).subspan(held)));
    if (ahead_.size() == held) break;
  }
  return std::string_view(ahead_).substr(0, size);
}

std::size_t Lookahead::read(std::span<char> buffer) {
  if (taken_ == ahead_.size()) return source_->read(buffer);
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
  bytes_ = decompressed(std::make_unique<Lookahead>(std::move(file)), name_);
}

std::uint64_t Input::position() const { return file_->position(); }
std::uint64_t Input::size() const { return file_->size(); }

}  // namespace pcma
