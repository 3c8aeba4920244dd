#include "checkpoint/checkpoint.hpp"

#include <cstring>

#include "checkpoint/manifest.hpp"
#include "core/checksum.hpp"
#include "core/fail.hpp"
#include "core/rows.hpp"
#include "graph/cover.hpp"
#include "io/input.hpp"
#include "io/output.hpp"

namespace pcma {
namespace {

constexpr std::string_view kPieceMagic = "\x89PCMP\r\n\x1A";

/// Behind it come the offsets, the egos and the members.
struct PieceHeader {
  char magic[8];
  std::uint32_t version;
  std::uint32_t checksum;  ///< The CRC-32 of everything after it.
  std::uint32_t manifest;
  std::uint32_t piece;
  std::uint64_t rows;
  std::uint64_t members;
};

constexpr std::size_t kPieceCheckedFrom = offsetof(PieceHeader, manifest);

}  // namespace

Checkpoint::Checkpoint(std::filesystem::path folder, const Graph& graph, const EgoOptions& options,
                       const std::vector<Range>& pieces, const Context& context)
    : folder_(std::move(folder)), vertex_count_(graph.vertex_count()) {
  Manifest manifest = open_manifest(folder_, graph, options, pieces, context);
  pieces_ = std::move(manifest.pieces);
  key_ = manifest.checksum;
}

std::filesystem::path Checkpoint::path_of(std::size_t piece) const {
  return folder_ / fmt::format("piece-{:05}.bin", piece);
}

bool Checkpoint::has_file(std::size_t piece) const {
  std::error_code ignored;
  return std::filesystem::exists(path_of(piece), ignored);
}

std::optional<PartialCommunities> Checkpoint::load(std::size_t piece,
                                                   const Context& context) const {
  if (!has_file(piece)) return {};
  try {
    const auto [bytes, owner] = Input(path_of(piece)).contents();
    PieceHeader header = {};
    if (bytes.size() < sizeof header || !as_chars(bytes).starts_with(kPieceMagic)) return {};
    std::memcpy(&header, bytes.data(), sizeof header);
    if (header.version != kCheckpointVersion || header.manifest != key_ || header.piece != piece ||
        std::max(header.rows, header.members) > bytes.size() ||
        bytes.size() != sizeof header + 12 * header.rows + 8 + 4 * header.members ||
        header.checksum != checksum_of({as_chars(bytes).substr(kPieceCheckedFrom)}, context))
      return {};

    const std::span offsets(reinterpret_cast<const std::uint64_t*>(&bytes[sizeof header]),
                            header.rows + 1);
    const std::span egos(reinterpret_cast<const VertexId*>(offsets.data() + offsets.size()),
                         header.rows);
    // A checksum shows damage, but not a file that another program wrote wrongly.
    const auto is_own = [&](VertexId ego) {
      return ego - pieces_[piece].begin < pieces_[piece].size();
    };
    if (offsets.front() != 0 || offsets.back() != header.members ||
        !std::ranges::is_sorted(offsets) || !std::ranges::all_of(egos, is_own))
      return {};
    PartialCommunities partials{blank_rows<VertexId>({offsets.begin(), offsets.end()}),
                                {egos.begin(), egos.end()}};
    std::copy_n(egos.data() + egos.size(), header.members, partials.members.values().data());
    check_cover(partials.members, vertex_count_, context);
    return partials;
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) throw;
    return {};
  }
}

void Checkpoint::store(std::size_t piece, const PartialCommunities& partials,
                       const Context& context) const {
  PieceHeader header{{},
                     kCheckpointVersion,
                     0,
                     key_,
                     static_cast<std::uint32_t>(piece),
                     partials.size(),
                     partials.members.values().size()};
  kPieceMagic.copy(header.magic, sizeof header.magic);
  const std::string_view head = as_chars(std::span<const PieceHeader>(&header, 1));
  const auto sections = {head.substr(kPieceCheckedFrom), as_chars(partials.members.offsets()),
                         as_chars(std::span(partials.egos)), as_chars(partials.members.values())};
  header.checksum = checksum_of(sections, context);
  Output output(path_of(piece));
  output.write(head.substr(0, kPieceCheckedFrom));
  for (const std::string_view section : sections) output.write(section);
  output.commit();
}

}  // namespace pcma
