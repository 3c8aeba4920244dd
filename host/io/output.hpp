#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "core/parallel.hpp"
#include "io/compression.hpp"
#include "io/descriptor.hpp"

namespace pcma {

/// A file that is written whole or not at all: it takes the place of `path` only on `commit`.
///
/// Standard output ("-"), devices and pipes cannot be replaced, and are written directly. A name
/// that ends in .gz or .zst is compressed.
class Output {
 public:
  explicit Output(const std::filesystem::path& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void write(std::string_view bytes);

  /// Writes what `format(i, text)` appends for each `i` in `0..count`, formatting in parallel.
  void write_each(const Context& context, std::size_t count,
                  const std::function<void(std::size_t, std::string&)>& format);

  void commit();

 private:
  void store(std::string_view bytes);
  [[noreturn]] void fail_to_write() const;

  std::string name_;
  Compression compression_;
  bool is_empty_ = true;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  Descriptor descriptor_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pcma
