#include "formats/binary.hpp"

#include <atomic>
#include <bit>
#include <cmath>

#include "core/fail.hpp"
#include "core/random.hpp"
#include "core/text.hpp"
#include "graph/storage.hpp"
#include "io/container.hpp"

namespace pcma {
namespace {

static_assert(std::endian::native == std::endian::little);

// Version 2 adds the weights. A graph without any is still written as 1, which every release opens.
constexpr std::uint32_t kPlainVersion = 1;
constexpr std::uint32_t kWeightedVersion = 2;

struct BinaryHeader {
  std::uint64_t vertices;
  std::uint64_t edges;
  std::uint64_t label_bytes;
};

/// A checksum shows damage, but not a file that another program wrote wrongly.
bool is_sound(const GraphArrays& arrays, const Graph& graph, const Context& context) {
  const auto spans = [](std::span<const std::uint64_t> offsets, std::size_t size) {
    return offsets.front() == 0 && offsets.back() == size && std::ranges::is_sorted(offsets);
  };
  if (!spans(arrays.offsets, arrays.neighbours.size()) ||
      !spans(arrays.label_offsets, arrays.labels.size()))
    return false;
  std::atomic<bool> is_ordered = true;
  std::atomic<std::uint64_t> imbalance = 0;  // An edge cancels its mirror image.
  for_chunks(context, graph.vertex_count(), 4096, [&](const Chunk& chunk) {
    std::uint64_t sum = 0;
    bool holds = true;
    for (std::uint64_t v = chunk.begin; v < chunk.end; ++v) {
      holds &= arrays.offsets[v + 1] - arrays.offsets[v] < graph.vertex_count();
      holds &= v == 0 || label_less(graph.label(v - 1), graph.label(v));
      std::uint64_t least = 0;
      for (std::size_t link = 0; link < graph.degree(v); ++link) {
        const std::uint64_t w = graph.neighbours(v)[link];
        const double weight = weight_at(graph, v, link);
        const auto salt = std::bit_cast<std::uint64_t>(weight);
        holds &= weight > 0;
        holds &= w >= std::exchange(least, w + 1) && w != v && w < graph.vertex_count();
        sum += v < w ? scramble((v << 32 | w) + salt) : -scramble((w << 32 | v) + salt);
      }
    }
    imbalance += sum;
    if (!holds) is_ordered = false;
  });
  return is_ordered && imbalance == 0 &&
         std::isfinite(std::reduce(arrays.weights.begin(), arrays.weights.end()));
}

}  // namespace

Graph read_binary(Input& input, const Context& context) {
  const Context checking = during(context, "checking the graph");
  const auto [bytes, owner] = input.contents();
  const auto refuse = [&](std::string_view why) {
    fail(Fault::input, "{}: {}", input.name(), why);
  };
  if (!as_chars(bytes).starts_with(kBinaryMagic)) refuse("not a pcma binary graph");
  const auto head = read_container_head<BinaryHeader>(as_chars(bytes));
  if (!head) refuse("the binary graph is cut short");
  if (head->version != kPlainVersion && head->version != kWeightedVersion)
    refuse(fmt::format("a binary graph of version {}, so damaged or from a newer pcma",
                       head->version));
  const BinaryHeader& header = head->header;
  if (header.vertices > kMaxVertices || std::max(header.edges, header.label_bytes) >> 56 != 0)
    refuse("the binary graph's header is corrupt");
  const std::uint64_t weights = head->version == kWeightedVersion ? 2 * header.edges : 0;
  const std::uint64_t size = sizeof *head + 16 * (header.vertices + 1) + 8 * weights +
                             8 * header.edges + header.label_bytes;
  if (size != bytes.size()) {
    refuse(
        fmt::format("the binary graph is cut short or corrupt: its header needs {}, and it has {}",
                    counted(size, "byte"), with_commas(bytes.size())));
  }
  if (!checksum_holds(*head, as_chars(bytes), checking))
    refuse("the binary graph is corrupt: its checksum is wrong");

  const auto* offsets = reinterpret_cast<const std::uint64_t*>(bytes.data() + sizeof *head);
  const std::size_t count = header.vertices + 1;
  const GraphArrays arrays{
      {offsets, count},
      {reinterpret_cast<const VertexId*>(offsets + 2 * count + weights), 2 * header.edges},
      {offsets + count, count},
      bytes.last(header.label_bytes),
      {reinterpret_cast<const double*>(offsets + 2 * count), weights}};
  Graph graph = detail::GraphAccess::over(arrays, owner);
  if (!is_sound(arrays, graph, checking))
    refuse("the binary graph is corrupt: its arrays are not those of a graph");
  return graph;
}

void write_binary(Output& output, const Graph& graph, const Context& context) {
  const GraphArrays arrays = arrays_of(graph);
  write_container(output, kBinaryMagic, graph.is_weighted() ? kWeightedVersion : kPlainVersion,
                  BinaryHeader{graph.vertex_count(), graph.edge_count(), arrays.labels.size()},
                  {as_chars(arrays.offsets), as_chars(arrays.label_offsets),
                   as_chars(arrays.weights), as_chars(arrays.neighbours), as_chars(arrays.labels)},
                  during(context, "writing"));
}

}  // namespace pcma
