#include "ego/network.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/search.hpp"
#include "ego/filter.hpp"

namespace pcma {
namespace {

constexpr std::uint32_t kNoNeighbour = ~std::uint32_t{0};
constexpr std::size_t kSlotsPerNeighbour = 64;
constexpr std::size_t kQueueSize = 2048;

// A list this many times longer than the one it is matched against is searched, not scanned.
constexpr std::size_t kSearchRatio = 64;

}  // namespace

HigherNeighbours::HigherNeighbours(const EgoViews& egos, const Context& context)
    : egos_(egos), lists_(egos.graph.vertex_count()) {
  for_each_index(context, lists_.size(), [&](VertexId vertex) {
    const auto all = egos.graph.neighbours(vertex);
    lists_[vertex] = {all.data() + count_below(all, vertex), all.data() + all.size()};
  });
}

EgoNetwork EgoExtractor::extract(VertexId ego) {
  prefetch_after(ego);
  const EgoViews& egos = higher_.egos();
  neighbours_ = egos.views.neighbours(ego);
  if (neighbours_.size() < 3 || egos.graph.degree(ego) < egos.min_degree) return {ego, {}, {}, {}};
  index_neighbours();
  list_edges();
  prune();
  return {ego, kept_, degrees_, edges_};
}

std::size_t EgoExtractor::count_triangles(VertexId ego) {
  prefetch_after(ego);
  neighbours_ = higher_.egos().views.neighbours(ego);
  if (neighbours_.size() < 2) return 0;
  index_neighbours();
  list_edges();
  return edges_.size();
}

// Past the cache, finding a list is one miss and reading it another. Both hide behind this ego's
// EM.
void EgoExtractor::prefetch_after(VertexId ego) const {
  const Graph& graph = higher_.egos().views;
  if (ego + 2 >= graph.vertex_count()) return;
  for (const VertexId vertex : graph.neighbours(ego + 2)) higher_.prefetch(vertex);
  for (const VertexId vertex : graph.neighbours(ego + 1)) prefetch(higher_.of(vertex));
}

void EgoExtractor::index_neighbours() {
  const std::size_t slots = std::bit_ceil(
      std::min(kSlotsPerNeighbour * neighbours_.size(), higher_.egos().graph.vertex_count() + 32));
  marks_.assign(slots / 32, 0);
  first_.resize(slots);
  next_.resize(neighbours_.size());
  for (std::uint32_t i = 0; i < neighbours_.size(); ++i) {
    const std::size_t slot = neighbours_[i] & (slots - 1);
    const std::uint32_t bit = 1U << slot % 32;
    next_[i] = (marks_[slot / 32] & bit) != 0 ? first_[slot] : kNoNeighbour;
    first_[slot] = i;
    marks_[slot / 32] |= bit;
  }
}

// Each edge is found once, from its lower end. Lists are short and nearly all look-ups miss, so the
// lists are joined and one vector loop picks out the few entries that may hit.
void EgoExtractor::list_edges() {
  if (queue_.empty()) {
    for (auto* buffer : {&queue_, &owners_, &hits_}) buffer->resize(kQueueSize + kFilterPadding, 0);
  }
  edges_.clear();
  const auto size = static_cast<std::uint32_t>(neighbours_.size());
  for (std::uint32_t i = 0; i + 1 < size; ++i) {
    auto list = higher_.of(neighbours_[i]);
    if (list.size() > kSearchRatio * (size - i)) {
      resolve_queue();
      for (std::uint32_t j = i + 1; j < size; ++j) {
        if (contains(list, neighbours_[j])) edges_.push_back({i, j});
      }
      continue;
    }
    while (!list.empty()) {
      if (queued_ == kQueueSize) resolve_queue();
      const std::size_t count = std::min(list.size(), kQueueSize - queued_);
      std::memcpy(queue_.data() + queued_, list.data(), count * sizeof(VertexId));
      for (std::size_t done = 0; done < count; done += kFilterPadding) {
        std::fill_n(owners_.data() + queued_ + done, kFilterPadding, i);
      }
      queued_ += count;
      list = list.subspan(count);
    }
  }
  resolve_queue();
}

void EgoExtractor::resolve_queue() {
  const std::size_t hit_count =
      find_marked(std::span(queue_).first(std::exchange(queued_, 0)), marks_, hits_.data());
  std::size_t count = edges_.size();
  edges_.resize(count + hit_count);
  for (const std::uint32_t position : std::span(hits_).first(hit_count)) {
    const VertexId vertex = queue_[position];
    std::uint32_t j = first_[vertex & (first_.size() - 1)];
    while (next_[j] != kNoNeighbour && neighbours_[j] != vertex) j = next_[j];
    edges_[count] = {owners_[position], j};
    count += std::size_t{neighbours_[j] == vertex};
  }
  edges_.resize(count);
}

void EgoExtractor::prune() {
  degrees_.assign(neighbours_.size(), 0);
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
  kept_.resize(neighbours_.size());
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < neighbours_.size(); ++i) {
    new_index[i] = kept;
    kept_[kept] = neighbours_[i];
    degrees_[kept] = degrees_[i];
    kept += std::uint32_t{degrees_[i] != 0};
  }
  kept_.resize(kept);
  degrees_.resize(kept);
  if (kept == neighbours_.size()) return;
  for (Edge& edge : edges_) edge = {new_index[edge.source], new_index[edge.target]};
}

}  // namespace pcma
