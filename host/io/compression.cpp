#include "io/compression.hpp"

#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <new>
#include <vector>

#include "core/fail.hpp"
#include "io/archive.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

constexpr int kGzipHeader = 16;

class GzipSource final : public ByteSource {
 public:
  GzipSource(std::unique_ptr<ByteSource> source, std::string name)
      : source_(std::move(source)), name_(std::move(name)), compressed_(kCompressedBlock) {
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
      // An archive may be several members end to end, as bgzip and `cat` make them. Tapes and block
      // devices pad it with zeros.
      if (member_ended_) {
        if (stream_.avail_in == 0) return 0;
        for (; stream_.avail_in != 0 && *stream_.next_in == 0; --stream_.avail_in)
          ++stream_.next_in;
        if (stream_.avail_in == 0) continue;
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

class ZstdSource final : public ByteSource {
 public:
  ZstdSource(std::unique_ptr<ByteSource> source, std::string name)
      : source_(std::move(source)), name_(std::move(name)), compressed_(kCompressedBlock) {
    if (!stream_) throw std::bad_alloc();
  }

  std::size_t read(std::span<char> buffer) override {
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    while (out.pos == 0) {
      if (in_.pos == in_.size) in_ = {compressed_.data(), source_->read(compressed_), 0};
      if (in_.size == 0 && frame_ended_) return 0;
      const std::size_t status = ZSTD_decompressStream(stream_.get(), &out, &in_);
      if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge) {
        fail(Fault::input, "{}: the zstd window is past the limit of 128 MiB; unpack it first",
             name_);
      }
      if (ZSTD_isError(status) != 0)
        fail(Fault::input, "{}: the zstd archive is corrupt ({})", name_,
             ZSTD_getErrorName(status));
      frame_ended_ = status == 0;
      if (in_.size == 0 && out.pos == 0 && !frame_ended_)
        fail(Fault::input, "{}: the zstd archive is cut short", name_);
    }
    return out.pos;
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string name_;
  std::vector<char> compressed_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ZSTD_inBuffer in_ = {};
  bool frame_ended_ = false;
};

std::string_view compression_kind(std::string_view head) {
  if (head.starts_with("\x1F\x8B\x08")) return "gzip";
  if (head.starts_with("\x28\xB5\x2F\xFD") || head.starts_with("\x50\x2A\x4D\x18")) return "zstd";
  if (head.starts_with("\3757zXZ")) return "xz";
  // After bzip2's letters comes the mark of a block, or of the end.
  if (head.starts_with("BZh") && (head.find("1AY&SY") == 4 || head.find("\27rE8P") == 4))
    return "bzip2";
  return {};
}

std::string to_gzip(std::string_view bytes) {
  z_stream stream = {};
  if (deflateInit2(&stream, 3, Z_DEFLATED, MAX_WBITS + kGzipHeader, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  std::string archive(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(archive.data());
  stream.avail_out = archive.size();
  deflate(&stream, Z_FINISH);
  archive.resize(stream.total_out);
  deflateEnd(&stream);
  return archive;
}

std::string to_zstd(std::string_view bytes) {
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> stream(ZSTD_createCCtx(),
                                                                    ZSTD_freeCCtx);
  if (!stream) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(stream.get(), ZSTD_c_checksumFlag, 1);
  std::string archive(ZSTD_compressBound(bytes.size()), '\0');
  const std::size_t size =
      ZSTD_compress2(stream.get(), archive.data(), archive.size(), bytes.data(), bytes.size());
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  archive.resize(size);
  return archive;
}

}  // namespace

std::unique_ptr<Lookahead> decompressed(std::unique_ptr<Lookahead> source,
                                        const std::string& name) {
  constexpr std::size_t kLongestMark = 10;
  const std::string_view kind = compression_kind(source->peek(kLongestMark));
  if (kind.empty()) return source;
  if (kind == "gzip")
    return std::make_unique<Lookahead>(std::make_unique<GzipSource>(std::move(source), name));
  if (kind == "zstd")
    return std::make_unique<Lookahead>(std::make_unique<ZstdSource>(std::move(source), name));
  auto archive = std::make_unique<Archive>(std::move(source), kind, name);
  archive->next_member();
  return std::make_unique<Lookahead>(std::move(archive));
}

bool is_packed_name(const std::filesystem::path& path) {
  return is_among(lower_case(path.extension().string()),
                  ".gz .zst .bz2 .xz .lzma .lz4 .zip .7z .rar .tar .tgz .tbz2 .txz");
}

Compression compression_of(const std::filesystem::path& path) {
  if (!is_packed_name(path)) return Compression::none;
  const std::string ending = lower_case(path.extension().string());
  if (!is_among(ending, ".gz .zst") || is_packed_name(path.stem())) {
    fail(Fault::usage,
         "{}: such an archive is not written; end the name in .gz or .zst alone, or in neither",
         path.string());
  }
  return ending == ".gz" ? Compression::gzip : Compression::zstd;
}

std::string compress(std::string_view bytes, Compression compression) {
  return compression == Compression::gzip ? to_gzip(bytes) : to_zstd(bytes);
}

}  // namespace pcma
