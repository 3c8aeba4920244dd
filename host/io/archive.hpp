#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <vector>

#include "io/input.hpp"

struct archive;

namespace pcma {

/// "zip" or "tar" if a stream that starts with `head` is such an archive, and otherwise "".
std::string_view archive_kind(std::string_view head);

/// Reads an archive through libarchive. Nothing goes to disk.
class Archive final : public ByteSource {
 public:
  /// Moves the source, with the arguments and the result of `lseek`.
  using Seek = std::function<std::int64_t(std::int64_t offset, int whence)>;

  /// `kind` is "zip" or "tar", or "bzip2" or "xz" for a stream with one nameless member. With
  /// `seek`, a zip's members are those in the directory at its end, which leaves out deleted ones.
  Archive(std::unique_ptr<ByteSource> source, std::string_view kind, std::string name,
          Seek seek = {});

  /// Moves on to the next plain file, and returns its name.
  std::optional<std::string> next_member();

  /// From that file.
  std::size_t read(std::span<char> buffer) override;

 private:
  std::size_t read_stored();
  std::int64_t guarded(const std::function<std::int64_t()>& call) noexcept;
  void check_end();
  [[noreturn]] void refuse(const char* cause = nullptr) const;

  std::unique_ptr<ByteSource> source_;
  Seek seek_;
  std::string_view kind_;
  std::string name_;
  std::vector<char> stored_;
  std::int64_t stored_bytes_ = 0;
  std::int64_t unpadded_bytes_ = 0;  // Of those, up to the last that is not zero.
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

}  // namespace pcma
