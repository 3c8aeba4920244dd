// Counts the share of lanes that do useful work in the EM's inner loop, on the egos of a graph, for
// the layout that the kernels use and for bit rows. It needs no GPU.

#include <fmt/core.h>

#include <array>

#include "ego/network.hpp"
#include "ego/rules.hpp"
#include "kernels/shape.hpp"
#include "pcma/pcma.hpp"

namespace pcma::gpu {
namespace {

struct Tally {
  double egos = 0;
  double entries = 0;
  double piece_turns = 0;
  double bit_row_turns = 0;
};

/// A warp turns as often as its busiest lane.
double warp_turns(std::span<const std::uint32_t> work_of_lanes) {
  double turns = 0;
  for (std::size_t first = 0; first < work_of_lanes.size(); first += kWarp) {
    turns += std::ranges::max(
        work_of_lanes.subspan(first, std::min<std::size_t>(kWarp, work_of_lanes.size() - first)));
  }
  return turns;
}

double piece_turns(const EgoNetwork& network, const EgoShape& shape) {
  std::vector<std::uint32_t> pieces;
  for (std::uint32_t row = 0; row < shape.rows; ++row) {
    std::uint32_t left = row == network.size() ? network.size() : network.degrees[row] + 1;
    for (; left != 0; left -= pieces.back()) pieces.push_back(std::min(left, shape.piece_length));
  }
  return warp_turns(pieces);
}

/// A lane has a row, and takes the set bits of one word after another.
double bit_row_turns(const EgoNetwork& network) {
  const std::uint32_t ego = network.size();
  std::vector bits_by_word(ego / 32 + 1, std::vector<std::uint32_t>(ego + 1));
  const auto link = [&](std::uint32_t a, std::uint32_t b) {
    ++bits_by_word[a / 32][b];
    ++bits_by_word[b / 32][a];
  };
  for (std::uint32_t row = 0; row < ego; ++row) link(row, ego);
  for (const auto [a, b] : network.edges) link(a, b);
  double turns = 0;
  for (const auto& word : bits_by_word) turns += warp_turns(word);
  return turns;
}

void count(const Graph& graph) {
  const EgoOptions options;
  const EgoViews views = view_egos(graph, options, {});
  EgoExtractor extractor(views);
  std::array<Tally, kBins + 1> tallies;
  for (VertexId ego = 0; ego < graph.vertex_count(); ++ego) {
    const EgoNetwork network = extractor.extract(ego);
    const std::uint32_t colours = colour_count(options, network.size(), network.edges.size());
    if (colours == 1) continue;
    const EgoShape shape = shape_of(network.size(), network.edges.size(), colours);
    for (Tally* tally : {&tallies.at(static_cast<int>(shape.bin)), &tallies.back()}) {
      tally->egos += 1;
      tally->entries += 2.0 * (network.edges.size() + network.size());
      tally->piece_turns += piece_turns(network, shape);
      tally->bit_row_turns += bit_row_turns(network);
    }
  }
  fmt::print("| Bin | Egos | Share of edges | Pieces | Bit rows |\n|---|--:|--:|--:|--:|\n");
  const std::array names = {"warp", "small block", "large block", "hub", "all"};
  for (std::size_t bin = 0; bin <= kBins; ++bin) {
    const auto [egos, entries, by_pieces, by_bit_rows] = tallies[bin];
    if (egos == 0) continue;
    fmt::print("| {} | {} | {:.0f}% | {:.0f}% | {:.0f}% |\n", names[bin], egos,
               100 * entries / tallies.back().entries, 100 * entries / (kWarp * by_pieces),
               100 * entries / (kWarp * by_bit_rows));
  }
}

}  // namespace
}  // namespace pcma::gpu

int main(int argc, char** argv) try {
  for (const char* path : std::span(argv, argc).subspan(1))
    pcma::gpu::count(pcma::read_graph(path).graph);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
