#include "scale/sample.hpp"

#include <cmath>
#include <queue>
#include <unordered_map>

#include "core/random.hpp"
#include "core/sort.hpp"

namespace pcma {
namespace {

// Enough for a community of a few hundred.
constexpr std::uint64_t kNeighbourhoodEdges = 5000;

// Where few links stay inside, a neighbourhood stops after reading so many for each edge it wants.
constexpr std::uint64_t kLinksForAnEdge = 16;

// The links of a vertex with more lead everywhere, and would use up that budget.
constexpr std::size_t kMostFollowedLinks = 300;

// A start in a remote corner may lead nowhere, and others then make up for it.
constexpr int kMostStarts = 8;

class Neighbourhood {
 public:
  Neighbourhood(const Graph& graph, std::uint64_t edges) : graph_(graph), wanted_edges_(edges) {
    links_.reserve(2 * edges);
  }

  void grow_from(VertexId start) {
    offers_.push({0, 0, start});
    while (edges_ < wanted_edges_ && read_ < kLinksForAnEdge * wanted_edges_ && !offers_.empty()) {
      const VertexId vertex = offers_.top().vertex;
      offers_.pop();
      if (links_[vertex] != kTaken) take(vertex);
    }
  }

  const std::vector<VertexId>& members() const { return members_; }

 private:
  static constexpr std::uint32_t kTaken = ~std::uint32_t{0};

  struct Offer {
    /// By links alone the sample would go to the hubs, and by their share to the leaves.
    float closeness;
    std::uint32_t seniority;
    VertexId vertex;

    bool operator<(const Offer& other) const {
      return std::pair(closeness, seniority) < std::pair(other.closeness, other.seniority);
    }
  };

  void take(VertexId vertex) {
    edges_ += std::exchange(links_[vertex], kTaken);
    members_.push_back(vertex);
    const auto neighbours = graph_.neighbours(vertex);
    const bool leads_on = neighbours.size() <= kMostFollowedLinks || offers_.empty();
    for (const VertexId other : neighbours.first(std::min(neighbours.size(), wanted_edges_))) {
      std::uint32_t& links = links_[other];
      if (links == kTaken) continue;
      const float closeness =
          static_cast<float>(++links) / std::sqrt(static_cast<float>(graph_.degree(other)));
      if (leads_on) offers_.push({closeness, ~++read_, other});
    }
  }

  const Graph& graph_;
  std::uint64_t wanted_edges_;
  std::uint64_t edges_ = 0;
  std::uint32_t read_ = 0;
  std::unordered_map<VertexId, std::uint32_t> links_;  // To the members.
  std::priority_queue<Offer> offers_;
  std::vector<VertexId> members_;
};

}  // namespace

std::size_t neighbourhoods_for(std::uint64_t edges) { return ceil_div(edges, kNeighbourhoodEdges); }

std::vector<VertexId> sample_neighbourhoods(const Graph& graph, std::uint64_t edges,
                                            std::uint64_t key, const Context& context) {
  std::vector<std::vector<VertexId>> parts(neighbourhoods_for(edges));
  for_chunks(context, edges, kNeighbourhoodEdges, [&](const Chunk& chunk) {
    Neighbourhood neighbourhood(graph, chunk.size());
    Random random(subkey(key, chunk.index));
    for (int start = 0; start < kMostStarts; ++start)
      neighbourhood.grow_from(graph.adjacency()[random.below(graph.adjacency().size())]);
    parts[chunk.index] = neighbourhood.members();
  });
  std::vector<VertexId> all;
  for (const auto& part : parts) all.insert(all.end(), part.begin(), part.end());
  sort_unique(all);
  return all;
}

}  // namespace pcma
