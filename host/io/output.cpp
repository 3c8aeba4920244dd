#include "io/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <random>

#include "core/fail.hpp"
#include "pcma/io.hpp"

namespace pcma {
namespace {

namespace fs = std::filesystem;

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  // "/dev/stdout" may lead to a regular file, but one that the shell holds open.
  return path == "-" || path == "/dev/stdout" || path == "/dev/stderr" ||
         fs::is_other(path, ignored);
}

/// Where `path` leads, so that a link is written through instead of replaced.
fs::path follow_links(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

}  // namespace

Output::Output(const fs::path& path)
    : name_(path == "-" ? "standard output" : path.string()), compression_(compression_of(path)) {
  if (is_stream(path)) {
    descriptor_ = Descriptor(path == "-" ? dup(STDOUT_FILENO)
                                         : open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (!descriptor_) fail_to_write();
    return;
  }
  if (path.empty()) fail(Fault::output, "the output path is empty");

  target_ = follow_links(path);
  struct stat earlier = {};
  const bool exists = stat(target_.c_str(), &earlier) == 0;
  if (!exists && errno != ENOENT) fail_to_write();
  if (exists && S_ISDIR(earlier.st_mode))
    fail(Fault::output, "{}: cannot write: it is a folder", name_);
  if (exists && access(target_.c_str(), W_OK) != 0) fail_to_write();

  std::random_device entropy;
  temporary_ = target_.parent_path() / fmt::format(".pcma-{:08x}{:08x}.part", entropy(), entropy());
  descriptor_ = Descriptor(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!descriptor_) fail_to_write();
  if (exists) fchmod(descriptor_.get(), earlier.st_mode & 0777);
}

Output::~Output() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void Output::write(std::string_view bytes) {
  constexpr std::size_t kPiece = std::size_t{1} << 24;
  if (compression_ == Compression::none) return store(bytes);
  for (std::size_t done = 0; done < bytes.size(); done += kPiece)
    store(compress(bytes.substr(done, kPiece), compression_));
}

void Output::store(std::string_view bytes) {
  is_empty_ = is_empty_ && bytes.empty();
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail_to_write();
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

void Output::write_each(const Context& context, std::size_t count,
                        const std::function<void(std::size_t, std::string&)>& format) {
  constexpr std::size_t kGrain = 256;
  std::vector<std::string> texts(std::size_t{16} * worker_count(context));
  for (std::size_t first = 0; first < count; first += texts.size() * kGrain) {
    const Range wave{first, std::min(count, first + texts.size() * kGrain)};
    for_chunks(part_of(context, "writing", wave, count), wave.size(), kGrain,
               [&](const Chunk& chunk) {
                 std::string text = std::move(texts[chunk.index]);
                 text.clear();
                 for (std::size_t i = chunk.begin; i < chunk.end; ++i) format(first + i, text);
                 texts[chunk.index] = compression_ == Compression::none || text.empty()
                                          ? std::move(text)
                                          : compress(text, compression_);
               });
    for (std::size_t i = 0; i < ceil_div(wave.size(), kGrain); ++i) store(texts[i]);
  }
}

void Output::commit() {
  if (is_empty_ && compression_ != Compression::none) store(compress({}, compression_));
  if (!descriptor_.close()) fail_to_write();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_to_write();
  temporary_.clear();
}

void Output::fail_to_write() const {
  fail(Fault::output, "{}: cannot write: {}", name_, last_system_error());
}

void check_writable(const fs::path& path) {
  // Opening and closing a pipe would end its reader.
  if (!is_stream(path)) const Output trial(path);
}

void write_file(const fs::path& path, std::string_view bytes) {
  Output output(path);
  output.write(bytes);
  output.commit();
}

}  // namespace pcma
