#include "ego/network.hpp"

#include <algorithm>

namespace pcma {

EgoNetwork EgoExtractor::extract(VertexId ego, VertexId next, VertexId after_next) {
  queue(next, after_next);
  neighbours_ = egos_.views.neighbours(ego);
  if (neighbours_.size() < 3 || egos_.graph.degree(ego) < egos_.min_degree)
    return {ego, {}, {}, {}};

  list_edges();
  prune();
  return {ego, kept_, degrees_, edges_, &ahead_};
}

std::size_t EgoExtractor::count_triangles(VertexId ego) {
  queue(ego + 1, ego + 2);
  neighbours_ = egos_.views.neighbours(ego);
  if (neighbours_.size() < 2) return 0;

  list_edges();
  return edges_.size();
}

// Past the cache, finding a list is one miss and reading it another. Both hide behind an EM.
void EgoExtractor::queue(VertexId next, VertexId after_next) {
  ahead_.fetch_rest();
  const Graph& graph = egos_.views;
  if (after_next >= graph.vertex_count()) return;
  ahead_.restart(graph.degree(next) + graph.degree(after_next));
  for (const VertexId vertex : graph.neighbours(next)) ahead_.add(egos_.higher.of(vertex));
  for (const VertexId vertex : graph.neighbours(after_next))
    ahead_.add(egos_.higher.address_of(vertex));
}

// Each edge is found once, from its lower end.
void EgoExtractor::list_edges() {
  lists_.resize(neighbours_.size() - 1);
  for (std::size_t i = 0; i < lists_.size(); ++i) lists_[i] = egos_.higher.of(neighbours_[i]);
  edges_.clear();
  degrees_.assign(neighbours_.size(), 0);
  std::uint32_t* const degrees = degrees_.data();
  matcher_.for_each_batch(neighbours_, lists_, [&](std::span<const Matcher::Match> found) {
    edges_.resize(edges_.size() + found.size());
    Edge* edge = edges_.data() + edges_.size() - found.size();
    for (const Matcher::Match match : found) {
      *edge++ = {match.list, match.member};
      ++degrees[match.list];
      ++degrees[match.member];
    }
  });
}

void EgoExtractor::prune() {
  const bool has_ends = std::ranges::count(degrees_, 1) > 1;
  if (has_ends)
    std::erase_if(edges_, [&](Edge edge) {
      const bool is_lone_pair = degrees_[edge.source] + degrees_[edge.target] == 2;
      if (is_lone_pair) degrees_[edge.source] = degrees_[edge.target] = 0;
      return is_lone_pair;
    });

  new_index_.resize(neighbours_.size());
  kept_.resize(neighbours_.size());
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < neighbours_.size(); ++i) {
    new_index_[i] = kept;
    kept_[kept] = neighbours_[i];
    degrees_[kept] = degrees_[i];
    kept += std::uint32_t{degrees_[i] != 0};
  }
  kept_.resize(kept);
  degrees_.resize(kept);
  if (kept == neighbours_.size()) return;
  for (Edge& edge : edges_) edge = {new_index_[edge.source], new_index_[edge.target]};
}

}  // namespace pcma
