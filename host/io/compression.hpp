#pragma once

#include <memory>
#include <string>

#include "io/input.hpp"

namespace pcma {

/// How much is read at a time from a file that is compressed.
inline constexpr std::size_t kCompressedBlock = std::size_t{1} << 16;

/// The contents of `source` if it is gzip, zstd, bzip2 or xz, and otherwise `source` itself.
std::unique_ptr<Lookahead> decompressed(std::unique_ptr<Lookahead> source, const std::string& name);

enum class Compression { none, gzip, zstd };

/// Whether `path` ends as the name of a compressed file or an archive does.
bool is_packed_name(const std::filesystem::path& path);

/// What an output's ending asks for. It throws for a kind that is not written.
Compression compression_of(const std::filesystem::path& path);

/// `bytes` as a whole archive. Archives end to end read as one.
std::string compress(std::string_view bytes, Compression compression);

}  // namespace pcma
