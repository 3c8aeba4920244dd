#include "checkpoint/checkpoint.hpp"

#include "core/fail.hpp"
#include "core/rows.hpp"
#include "graph/cover.hpp"
#include "io/container.hpp"
#include "io/input.hpp"
#include "io/output.hpp"

namespace pcma {
namespace {

constexpr std::string_view kPieceMagic = "\x89PCMP\r\n\x1A";

/// Behind it come the offsets, the egos and the members.
struct PieceHeader {
  std::uint32_t manifest;
  std::uint32_t piece;
  std::uint64_t rows;
  std::uint64_t members;
};

}  // namespace

Checkpoint::Checkpoint(std::filesystem::path folder, const GraphKey& graph,
                       const EgoOptions& options, const std::vector<Range>& pieces,
                       const Context& context)
    : folder_(std::move(folder)), vertex_count_(graph.vertices) {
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
    const auto head = read_container_head<PieceHeader>(as_chars(bytes));
    if (!head || !as_chars(bytes).starts_with(kPieceMagic)) return {};
    const PieceHeader& header = head->header;
    if (head->version != kCheckpointVersion || header.manifest != key_ || header.piece != piece ||
        std::max(header.rows, header.members) > bytes.size() ||
        bytes.size() != sizeof *head + 12 * header.rows + 8 + 4 * header.members ||
        !checksum_holds(*head, as_chars(bytes), context))
      return {};

    const std::span offsets(reinterpret_cast<const std::uint64_t*>(&bytes[sizeof *head]),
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
  const PieceHeader header{key_, static_cast<std::uint32_t>(piece), partials.size(),
                           partials.members.values().size()};
  Output output(path_of(piece));
  write_container(output, kPieceMagic, kCheckpointVersion, header,
                  {as_chars(partials.members.offsets()), as_chars(std::span(partials.egos)),
                   as_chars(partials.members.values())},
                  context);
  output.commit();
}

}  // namespace pcma
