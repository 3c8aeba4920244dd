#include "io/input.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "core/fail.hpp"
#include "core/memory.hpp"
#include "core/text.hpp"
#include "io/archive.hpp"
#include "io/compression.hpp"
#include "io/descriptor.hpp"
#include "io/encoding.hpp"
#include "pcma/ragged.hpp"

namespace pcma {
namespace {

// A file unpacks to at most this much, and so many times its size. That is twice what gzip can
// reach, and real graphs pack to between a third and a tenth.
constexpr std::uint64_t kFreeBytes = std::uint64_t{1} << 28;
constexpr std::uint64_t kMostGrowth = 2000;

constexpr std::size_t kMostMembers = 10'000;
constexpr std::size_t kHeadBytes = 2048;

/// Reads through a function.
template <class Read>
class Relay final : public ByteSource {
 public:
  explicit Relay(Read read) : read_(std::move(read)) {}
  std::size_t read(std::span<char> buffer) override { return read_(buffer); }

 private:
  Read read_;
};

template <class Read>
std::unique_ptr<Lookahead> reading_by(Read read) {
  return std::make_unique<Lookahead>(std::make_unique<Relay<Read>>(std::move(read)));
}

/// The file that `path` leads through as if it were a folder, or else `path`.
std::filesystem::path stored_part(const std::filesystem::path& path) {
  std::error_code absent;
  for (auto part = path; part.has_relative_path(); part = part.parent_path()) {
    if (is_regular_file(part, absent)) return part;
  }
  return path;
}

std::string plain_name(const std::filesystem::path& member) {
  return member.lexically_normal().relative_path();
}

}  // namespace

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

class Input::File {
 public:
  File(const std::filesystem::path& path, std::string name)
      : name_(std::move(name)),
        descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    struct stat status = {};
    if (!descriptor_ || fstat(descriptor_.get(), &status) != 0) fail_to_read();
    if (S_ISREG(status.st_mode)) size_ = status.st_size;
    keeps_bytes_ = size_ == 0;
  }

  File(std::string name, std::string bytes) : name_(std::move(name)), kept_(std::move(bytes)) {}

  std::size_t read(std::span<char> buffer) {
    const std::size_t count = position_ < kept_.size()
                                  ? kept_.copy(buffer.data(), buffer.size(), position_)
                                  : read_new(buffer);
    position_ += count;
    return count;
  }

  /// A pipe can go back only because it keeps what it has read, until it is told not to.
  std::int64_t seek(std::int64_t offset, int whence) {
    const auto from = static_cast<std::int64_t>(position_);
    if (whence == SEEK_END) offset += static_cast<std::int64_t>(size_ != 0 ? size_ : keep_all());
    offset = std::max<std::int64_t>(0, whence == SEEK_CUR ? from + offset : offset);
    if (size_ != 0 && lseek(descriptor_.get(), offset - from, SEEK_CUR) < 0) fail_to_read();
    position_ = offset;
    return offset;
  }
  void keep_no_more() { keeps_bytes_ = false; }

  Contents map() const {
    void* const start = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, descriptor_.get(), 0);
    if (start == MAP_FAILED && errno == ENOMEM) throw std::bad_alloc();
    if (start == MAP_FAILED) fail_to_read();
    return {{static_cast<const char*>(start), size_},
            {start, [size = size_](void* memory) { munmap(memory, size); }}};
  }

  const std::string& name() const { return name_; }
  std::uint64_t position() const { return position_; }
  std::uint64_t size() const { return size_; }

 private:
  std::size_t keep_all() {
    for (std::vector<char> block(kCompressedBlock); read_new(block) != 0;) {
    }
    return kept_.size();
  }

  std::size_t read_new(std::span<char> buffer) {
    if (!descriptor_) return 0;
    ssize_t count = 0;
    while ((count = ::read(descriptor_.get(), buffer.data(), buffer.size())) < 0) {
      if (errno != EINTR) fail_to_read();
    }
    if (keeps_bytes_) kept_.append(buffer.data(), count);
    return count;
  }

  [[noreturn]] void fail_to_read() const {
    fail(Fault::input, "{}: cannot read: {}", name_, last_system_error());
  }

  std::string name_;
  Descriptor descriptor_;
  std::atomic<std::uint64_t> position_ = 0;
  std::uint64_t size_ = 0;
  bool keeps_bytes_ = false;
  std::string kept_;
};

Input::Input(const std::filesystem::path& path) {
  const std::filesystem::path stored = path == "-" ? path : stored_part(path);
  name_ = path == "-" ? "standard input" : stored.string();
  file_ = std::make_unique<File>(stored, name_);
  bytes_ = restart();
  if (!is_compressed_ && is_packed_name(stored) && bytes_->peek(1).empty())
    fail(Fault::input, "{}: the archive has no bytes; it may be cut short", name_);
  if (!is_archive()) file_->keep_no_more();
  if (stored != path) open_member(plain_name(path.lexically_relative(stored)));
}

Input::Input(std::string name, std::string bytes)
    : name_(std::move(name)), file_(std::make_unique<File>(name_, std::move(bytes))) {
  bytes_ = restart();
}

Input::~Input() = default;

std::unique_ptr<Lookahead> Input::restart() {
  file_->seek(0, SEEK_SET);
  auto stored = reading_by([this](std::span<char> buffer) { return file_->read(buffer); });
  const Lookahead* const as_stored = stored.get();
  auto bytes = decompressed(std::move(stored), file_->name());
  is_compressed_ = bytes.get() != as_stored;
  return is_compressed_ ? bounded(std::move(bytes)) : std::move(bytes);
}

std::unique_ptr<Lookahead> Input::bounded(std::unique_ptr<ByteSource> unpacked) const {
  return reading_by([this, source = std::move(unpacked),
                     total = std::uint64_t{0}](std::span<char> buffer) mutable {
    const std::size_t count = source->read(buffer);
    total += count;
    if (total > kFreeBytes + kMostGrowth * position()) {
      fail(Fault::input,
           "{}: it unpacks to more than {} and {} times its size, which is the limit; unpack it "
           "first if that is right",
           file_->name(), in_bytes(kFreeBytes), with_commas(kMostGrowth));
    }
    return count;
  });
}

bool Input::is_archive() { return !is_member_ && !archive_kind(bytes_->peek(kHeadBytes)).empty(); }

std::unique_ptr<Archive> Input::open_archive() {
  const std::string& name = file_->name();
  auto bytes = restart();
  const std::string_view kind = archive_kind(bytes->peek(kHeadBytes));
  if (kind.empty()) fail(Fault::input, "{}: cannot read: not a folder or an archive", name);
  if (kind != "zip" || is_compressed_)
    return std::make_unique<Archive>(std::move(bytes), kind, name);
  file_->seek(0, SEEK_SET);
  return std::make_unique<Archive>(
      reading_by([this](std::span<char> buffer) { return file_->read(buffer); }), kind, name,
      [this](std::int64_t offset, int whence) { return file_->seek(offset, whence); });
}

void Input::visit_members(const std::function<void(const std::string&, Archive&)>& visit) {
  const auto archive = open_archive();
  for (std::size_t place = 0; const auto stored_name = archive->next_member(); ++place) {
    const std::string name = plain_name(*stored_name);
    member_places_[name] = place;
    visit(name, *archive);
  }
}

std::vector<Member> Input::list_members() {
  std::map<std::string, std::string> heads;
  visit_members([&](const std::string& member, Archive& archive) {
    if (heads.size() == kMostMembers)
      fail(Fault::input, "{}: has over {} files, which is the limit; name one, as in {}/{}", name_,
           with_commas(kMostMembers), name_, member);
    std::string& head = heads[member];
    head.resize(kHeadBytes);
    head.resize(archive.fill(head));
  });
  std::vector<Member> members;
  for (auto& [member, head] : heads) members.push_back({member, std::move(head)});
  return members;
}

void Input::open_member(const std::string& member) {
  if (member_places_.empty()) visit_members([](const std::string&, Archive&) {});
  if (!member_places_.contains(member))
    fail(Fault::input, "{}: the archive has no {}", file_->name(), in_quotes(member));
  auto archive = open_archive();
  for (std::size_t place = 0; place <= member_places_[member]; ++place) archive->next_member();
  name_ = file_->name() + '/' + member;
  bytes_ = bounded(decompressed(std::make_unique<Lookahead>(std::move(archive)), name_));
  is_compressed_ = is_member_ = true;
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

void Input::check_rest() {
  if (!is_compressed_) return;
  for (std::vector<char> block(kCompressedBlock); bytes_->read(block) != 0;) {
  }
}

std::uint64_t Input::position() const { return file_->position(); }
std::uint64_t Input::size() const { return file_->size(); }

}  // namespace pcma
