#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "io/input.hpp"

struct archive;

namespace pcma {

/// "zip" or "tar" if a stream that starts with `head` is such an archive, and otherwise "".
std::string_view archive_kind(std::string_view head);

/// Reads an archive from its start to its end, through libarchive. Nothing goes to disk.
class Archive final : public ByteSource {
 public:
  /// `kind` is "zip" or "tar", or "bzip2" or "xz" for a stream with one nameless member.
  Archive(std::unique_ptr<ByteSource> source, std::string_view kind, std::string name);

  /// Moves on to the next plain file, and returns its name.
  std::optional<std::string> next_member();

  /// From that file.
  std::size_t read(std::span<char> buffer) override;

 private:
  static std::ptrdiff_t feed(archive* handle, void* self, const void** bytes);
  [[noreturn]] void refuse() const;

  std::unique_ptr<ByteSource> source_;
  std::string_view kind_;
  std::string name_;
  std::vector<char> stored_;
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

}  // namespace pcma
