#include "io/decompress.hpp"

#include <zlib.h>

#include <algorithm>
#include <new>
#include <vector>

#include "core/fail.hpp"

namespace pcma {
namespace {

constexpr std::size_t kCompressedBlock = std::size_t{1} << 16;

class GzipSource final : public ByteSource {
 public:
  GzipSource(std::unique_ptr<ByteSource> source, std::string name)
      : source_(std::move(source)), name_(std::move(name)), compressed_(kCompressedBlock) {
    constexpr int kGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(buffer.size(), 1U << 30));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      if (stream_.avail_in == 0) {
        stream_.next_in = reinterpret_cast<Bytef*>(compressed_.data());
        stream_.avail_in = source_->read(compressed_);
      }
      // An archive may be several members end to end, as bgzip and `cat` make them.
      if (member_ended_) {
        if (stream_.avail_in == 0) return 0;
        inflateReset(&stream_);
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      member_ended_ = status == Z_STREAM_END;
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_BUF_ERROR) fail(Fault::input, "{}: the gzip archive is cut short", name_);
      if (status != Z_OK && !member_ended_) {
        fail(Fault::input, "{}: the gzip archive is corrupt ({})", name_,
             stream_.msg != nullptr ? stream_.msg : "bad data");
      }
    }
    return room - stream_.avail_out;
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string name_;
  std::vector<char> compressed_;
  z_stream stream_ = {};
  bool member_ended_ = false;
};

}  // namespace

std::unique_ptr<Lookahead> decompressed(std::unique_ptr<Lookahead> source,
                                        const std::string& name) {
  if (source->peek(2) != "\x1F\x8B") return source;
  return std::make_unique<Lookahead>(std::make_unique<GzipSource>(std::move(source), name));
}

}  // namespace pcma
