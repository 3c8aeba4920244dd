#include "ego/network.hpp"

#include <algorithm>
#include <bit>

namespace pcma {
namespace {

constexpr std::uint32_t kNoNeighbour = ~std::uint32_t{0};

// The occupancy bytes of an ordinary ego stay in the L1 cache.
constexpr std::size_t kMinSlots = std::size_t{1} << 14;
constexpr std::size_t kSlotsPerNeighbour = 32;

// A list this many times longer than the one it is matched against is searched, not scanned.
constexpr std::size_t kSearchRatio = 32;

}  // namespace

EgoExtractor::EgoExtractor(const Graph& graph, std::span<const std::uint32_t> lower_degrees)
    : graph_(graph), lower_degrees_(lower_degrees) {}

EgoNetwork EgoExtractor::extract(VertexId ego) {
  const auto neighbours = graph_.neighbours(ego);
  if (neighbours.size() < 3) return {ego, {}, {}};
  list_edges(neighbours);
  prune(neighbours);
  return {ego, kept_, edges_};
}

// Each edge is found once, from its lower end. Nearly all look-ups miss, so a branch-free pass
// keeps only the entries whose slot is occupied, and a second pass resolves those few.
void EgoExtractor::list_edges(std::span<const VertexId> neighbours) {
  const auto size = static_cast<std::uint32_t>(neighbours.size());
  const std::size_t slots = std::max(kMinSlots, std::bit_ceil(kSlotsPerNeighbour * size));
  if (occupied_.size() < slots) {
    occupied_.resize(slots);
    first_.resize(slots);
  }
  next_.resize(size);
  hits_.resize(kSearchRatio * size + 1);
  edges_.clear();

  const std::size_t mask = slots - 1;
  std::uint8_t* occupied = occupied_.data();
  VertexId* hits = hits_.data();
  for (std::uint32_t i = 0; i < size; ++i) {
    const std::size_t slot = neighbours[i] & mask;
    next_[i] = occupied[slot] != 0 ? first_[slot] : kNoNeighbour;
    first_[slot] = i;
    occupied[slot] = 1;
    __builtin_prefetch(higher_neighbours(neighbours[i]).data());
  }

  for (std::uint32_t i = 0; i + 1 < size; ++i) {
    const auto list = higher_neighbours(neighbours[i]);
    if (list.size() > kSearchRatio * (size - i)) {
      for (std::uint32_t j = i + 1; j < size; ++j) {
        if (std::ranges::binary_search(list, neighbours[j])) edges_.push_back({i, j});
      }
      continue;
    }
    std::size_t hit_count = 0;
    for (const VertexId vertex : list) {
      hits[hit_count] = vertex;
      hit_count += occupied[vertex & mask];
    }
    for (const VertexId vertex : std::span(hits, hit_count)) {
      std::uint32_t j = first_[vertex & mask];
      while (j != kNoNeighbour && neighbours[j] != vertex) j = next_[j];
      if (j != kNoNeighbour) edges_.push_back({i, j});
    }
  }
  for (const VertexId vertex : neighbours) occupied[vertex & mask] = 0;
}

void EgoExtractor::prune(std::span<const VertexId> neighbours) {
  degrees_.assign(neighbours.size(), 0);
  for (const auto [source, target] : edges_) {
    ++degrees_[source];
    ++degrees_[target];
  }
  std::erase_if(edges_, [&](Edge edge) {
    const bool is_lone_pair = degrees_[edge.source] + degrees_[edge.target] == 2;
    if (is_lone_pair) degrees_[edge.source] = degrees_[edge.target] = 0;
    return is_lone_pair;
  });

  Buffer<std::uint32_t>& new_index = next_;
  kept_.resize(neighbours.size());
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    new_index[i] = kept;
    kept_[kept] = neighbours[i];
    kept += degrees_[i] != 0 ? 1 : 0;
  }
  kept_.resize(kept);
  if (kept == neighbours.size()) return;
  for (Edge& edge : edges_) edge = {new_index[edge.source], new_index[edge.target]};
}

Buffer<std::uint32_t> count_lower_neighbours(const Graph& graph, const Context& context) {
  Buffer<std::uint32_t> counts(graph.vertex_count());
  for_each_index(context, counts.size(), [&](std::size_t vertex) {
    const auto neighbours = graph.neighbours(vertex);
    counts[vertex] = std::ranges::lower_bound(neighbours, vertex) - neighbours.begin();
  });
  return counts;
}

}  // namespace pcma
