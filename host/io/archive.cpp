#include "io/archive.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>

#include "core/fail.hpp"
#include "io/compression.hpp"

namespace pcma {
namespace {

/// libarchive gives names in the thread's locale, and in the usual "C" it can spell only ASCII.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), earlier_(uselocale(own_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(earlier_);
    if (own_ != nullptr) freelocale(own_);
  }

 private:
  locale_t own_;
  locale_t earlier_;
};

}  // namespace

std::string_view archive_kind(std::string_view head) {
  constexpr std::size_t kTarNameEnd = 99;
  constexpr std::size_t kTarMagic = 257;
  if (head.starts_with("PK\3\4")) return "zip";
  const bool is_tar = head.size() > kTarMagic && head.substr(kTarMagic).starts_with("ustar") &&
                      head.find('\0', kTarNameEnd) < kTarMagic;
  return is_tar ? "tar" : "";
}

Archive::Archive(std::unique_ptr<ByteSource> source, std::string_view kind, std::string name,
                 Seek seek)
    : source_(std::move(source)),
      seek_(std::move(seek)),
      kind_(kind),
      name_(std::move(name)),
      stored_(kCompressedBlock),
      handle_(archive_read_new(), archive_read_free) {
  archive* const handle = handle_.get();
  if (handle == nullptr) throw std::bad_alloc();
  if (kind == "zip") {
    // Where the directory is not found, libarchive goes by the members' own headers.
    archive_read_support_format_zip(handle);
  } else if (kind == "tar") {
    archive_read_support_format_tar(handle);
  } else {
    kind == "xz" ? archive_read_support_filter_xz(handle)
                 : archive_read_support_filter_bzip2(handle);
    archive_read_support_format_raw(handle);
    archive_read_support_format_empty(handle);
  }
  const auto feed = [](archive*, void* self, const void** bytes) -> la_ssize_t {
    Archive& own = *static_cast<Archive*>(self);
    *bytes = own.stored_.data();
    return own.guarded([&] { return own.read_stored(); });
  };
  const auto move = [](archive*, void* self, la_int64_t offset, int whence) -> la_int64_t {
    Archive& own = *static_cast<Archive*>(self);
    return own.guarded([&] { return own.seek_(offset, whence); });
  };
  if (seek_) archive_read_set_seek_callback(handle, move);
  if (archive_read_open(handle, this, nullptr, feed, nullptr) != ARCHIVE_OK) refuse();
}

std::optional<std::string> Archive::next_member() {
  const Utf8Locale locale;
  for (archive_entry* entry = nullptr;;) {
    const int status = archive_read_next_header(handle_.get(), &entry);
    if (status == ARCHIVE_EOF) break;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) refuse();
    const auto type = archive_entry_filetype(entry);
    // No checksum guards the kind of a zip's member, and a stale one could stand in for it.
    if (kind_ == "zip" && type != AE_IFREG && type != AE_IFLNK && archive_entry_size(entry) != 0)
      refuse("a member has content, and is no file");
    if (type != AE_IFREG || archive_entry_hardlink(entry) != nullptr) continue;
    const char* const name = archive_entry_pathname(entry);
    return name != nullptr ? name : "unnamed";
  }
  check_end();
  return std::nullopt;
}

std::size_t Archive::read(std::span<char> buffer) {
  if (archive_format(handle_.get()) == ARCHIVE_FORMAT_EMPTY) return 0;
  const auto count = archive_read_data(handle_.get(), buffer.data(), buffer.size());
  if (count < 0) refuse();
  if (count == 0 && kind_ == "bzip2") check_end();
  return count;
}

std::size_t Archive::read_stored() {
  const std::string_view bytes(stored_.data(), source_->read(stored_));
  if (const std::size_t last = bytes.find_last_not_of('\0'); last != std::string_view::npos)
    unpadded_bytes_ = stored_bytes_ + static_cast<std::int64_t>(last) + 1;
  stored_bytes_ += std::ssize(bytes);
  return bytes.size();
}

// An exception must not pass through libarchive, which is C.
std::int64_t Archive::guarded(const std::function<std::int64_t()>& call) noexcept {
  try {
    return call();
  } catch (...) {
    failure_ = std::current_exception();
    return ARCHIVE_FATAL;
  }
}

// libarchive stops without a word where no further member or stream starts.
void Archive::check_end() {
  if (seek_) return;
  // The checksum of a compressed tar stands past its last member.
  while (read_stored() != 0) {
  }
  const std::int64_t taken = archive_filter_bytes(handle_.get(), -1);
  if (kind_ == "bzip2" && taken < unpadded_bytes_) refuse("what follows a stream is no stream");
  if (kind_ == "tar" && taken == archive_read_header_position(handle_.get()))
    refuse("it has no end mark");
}

void Archive::refuse(const char* cause) const {
  if (failure_) std::rethrow_exception(failure_);
  if (archive_errno(handle_.get()) == ENOMEM) throw std::bad_alloc();
  if (cause == nullptr) cause = archive_error_string(handle_.get());
  fail(Fault::input, "{}: the {} archive cannot be read ({}); it may be corrupt or cut short",
       name_, kind_, cause != nullptr ? cause : "bad data");
}

}  // namespace pcma
