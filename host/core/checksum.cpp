#include "core/checksum.hpp"

#include <zlib.h>

#include "core/parallel.hpp"

namespace pcma {
namespace {

std::uint32_t extend_checksum(std::uint32_t checksum, std::string_view bytes,
                              const Context& context) {
  constexpr std::size_t kPiece = std::size_t{1} << 22;
  std::vector<uLong> pieces(ceil_div(bytes.size(), kPiece));
  for_chunks(context, bytes.size(), kPiece, [&](const Chunk& piece) {
    pieces[piece.index] =
        crc32_z(0, reinterpret_cast<const Bytef*>(&bytes[piece.begin]), piece.size());
  });
  for (std::size_t i = 0; i < pieces.size(); ++i)
    checksum = crc32_combine(checksum, pieces[i], bytes.substr(i * kPiece, kPiece).size());
  return checksum;
}

}  // namespace

std::uint32_t checksum_of(const std::vector<std::string_view>& sections, const Context& context) {
  std::uint32_t checksum = 0;
  for (const std::string_view section : sections)
    checksum = extend_checksum(checksum, section, context);
  return checksum;
}

}  // namespace pcma
