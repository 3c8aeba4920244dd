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

Archive::Archive(std::unique_ptr<ByteSource> source, std::string_view kind, std::string name)
    : source_(std::move(source)),
      kind_(kind),
      name_(std::move(name)),
      stored_(kCompressedBlock),
      handle_(archive_read_new(), archive_read_free) {
  archive* const handle = handle_.get();
  if (handle == nullptr) throw std::bad_alloc();
  if (kind == "zip") {
    archive_read_support_format_zip_streamable(handle);
  } else if (kind == "tar") {
    archive_read_support_format_tar(handle);
  } else {
    kind == "xz" ? archive_read_support_filter_xz(handle)
                 : archive_read_support_filter_bzip2(handle);
    archive_read_support_format_raw(handle);
    archive_read_support_format_empty(handle);
  }
  if (archive_read_open(handle, this, nullptr, feed, nullptr) != ARCHIVE_OK) refuse();
}

std::optional<std::string> Archive::next_member() {
  const Utf8Locale locale;
  for (archive_entry* entry = nullptr;;) {
    const int status = archive_read_next_header(handle_.get(), &entry);
    if (status == ARCHIVE_EOF) break;
    if (status < ARCHIVE_WARN) refuse();
    if (archive_entry_filetype(entry) != AE_IFREG) continue;
    const char* const name = archive_entry_pathname(entry);
    return name != nullptr ? name : "unnamed";
  }
  // The checksum of a compressed tar stands past its last member.
  while (source_->read(stored_) != 0) {
  }
  return std::nullopt;
}

std::size_t Archive::read(std::span<char> buffer) {
  if (archive_format(handle_.get()) == ARCHIVE_FORMAT_EMPTY) return 0;
  const auto count = archive_read_data(handle_.get(), buffer.data(), buffer.size());
  if (count < 0) refuse();
  return count;
}

// An exception must not pass through libarchive, which is C.
std::ptrdiff_t Archive::feed(archive* /*handle*/, void* self, const void** bytes) {
  Archive& own = *static_cast<Archive*>(self);
  try {
    *bytes = own.stored_.data();
    return static_cast<std::ptrdiff_t>(own.source_->read(own.stored_));
  } catch (...) {
    own.failure_ = std::current_exception();
    return ARCHIVE_FATAL;
  }
}

void Archive::refuse() const {
  if (failure_) std::rethrow_exception(failure_);
  if (archive_errno(handle_.get()) == ENOMEM) throw std::bad_alloc();
  const char* const cause = archive_error_string(handle_.get());
  fail(Fault::input, "{}: the {} archive cannot be read ({}); it may be corrupt or cut short",
       name_, kind_, cause != nullptr ? cause : "bad data");
}

}  // namespace pcma
