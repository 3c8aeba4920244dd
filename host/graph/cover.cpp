#include "graph/cover.hpp"

#include <algorithm>
#include <functional>

#include "core/fail.hpp"
#include "core/parallel.hpp"
#include "core/text.hpp"

namespace pcma {

std::size_t check_cover(const Cover& cover, std::size_t vertex_count, const Context& context) {
  constexpr std::size_t kGrain = 4096;
  std::vector<std::size_t> ends(ceil_div(cover.size(), kGrain) + 1);
  for_chunks(context, cover.size(), kGrain, [&](const Chunk& chunk) {
    std::size_t end = 0;
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      const auto members = cover[i];
      if (members.empty()) continue;
      if (std::ranges::adjacent_find(members, std::greater_equal{}) != members.end()) {
        fail(Fault::usage, "the members of community {} are not distinct and ascending", i);
      }
      if (members.back() >= vertex_count) {
        fail(Fault::usage, "community {} holds vertex {}, outside a graph of {}", i, members.back(),
             counted(vertex_count, "vertex", "vertices"));
      }
      end = std::max<std::size_t>(end, members.back() + 1);
    }
    ends[chunk.index] = end;
  });
  return std::ranges::max(ends);
}

std::vector<std::uint32_t> count_memberships(const Cover& cover, std::size_t vertex_count) {
  std::vector<std::uint32_t> counts(vertex_count);
  for (const VertexId member : cover.values()) ++counts[member];
  return counts;
}

void add_community(std::vector<VertexId>& members, Cover& cover) {
  std::ranges::sort(members);
  members.erase(std::unique(members.begin(), members.end()), members.end());
  cover.push_back(members);
}

std::vector<CommunityEdges> count_edges(const Graph& graph, const Cover& cover,
                                        const Context& context) {
  const Context counting = during(context, "counting edges");
  check_cover(cover, graph.vertex_count(), counting);
  std::vector<CommunityEdges> counts(cover.size());
  PerWorker<std::vector<bool>> marks(context);
  for_chunks(counting, cover.size(), 16, [&](const Chunk& chunk) {
    std::vector<bool>& is_member = marks.get(chunk, graph.vertex_count());
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      const auto members = cover[i];
      std::uint64_t ends = 0;
      std::uint64_t inner_ends = 0;
      for (const VertexId member : members) is_member[member] = true;
      for (const VertexId member : members) {
        const auto neighbours = graph.neighbours(member);
        ends += neighbours.size();
        if (neighbours.size() > 32 * members.size()) {  // A hub is searched, not scanned.
          inner_ends += std::ranges::count_if(
              members, [&](VertexId v) { return std::ranges::binary_search(neighbours, v); });
        } else {
          inner_ends += std::ranges::count_if(neighbours, [&](VertexId v) { return is_member[v]; });
        }
      }
      for (const VertexId member : members) is_member[member] = false;
      const auto size = static_cast<double>(members.size());
      counts[i] = {inner_ends / 2, ends - inner_ends,
                   size < 2 ? 0 : static_cast<double>(inner_ends) / (size * (size - 1))};
    }
  });
  return counts;
}

}  // namespace pcma
