#include "pcma/stats.hpp"

#include "core/group.hpp"
#include "ego/network.hpp"
#include "graph/cover.hpp"

namespace pcma {
namespace {

void tally(std::vector<std::uint64_t>& counts, std::size_t value, std::uint64_t times = 1) {
  if (counts.size() <= value) counts.resize(value + 1);
  counts[value] += times;
}

Buffer<std::uint64_t> count_triangles(const Graph& graph, const Context& context) {
  const EgoViews egos{graph, HigherNeighbours(graph, context), graph};
  Buffer<std::uint64_t> triangles(graph.vertex_count());
  PerWorker<EgoExtractor> extractors(context);
  for_chunks(context, triangles.size(), 16, [&](const Chunk& chunk) {
    for (VertexId v = chunk.begin; v < chunk.end; ++v)
      triangles[v] = extractors.get(chunk, egos).count_triangles(v);
  });
  return triangles;
}

void describe_weights(const Graph& graph, GraphStats& stats) {
  std::vector<double> weights(graph.weights().begin(), graph.weights().end());
  stats.total_weight = std::accumulate(weights.begin(), weights.end(), 0.0) / 2;
  stats.min_weight = std::ranges::min(weights);
  stats.max_weight = std::ranges::max(weights);
  const auto middle = weights.begin() + static_cast<std::ptrdiff_t>(graph.edge_count());
  std::ranges::nth_element(weights, middle);
  stats.median_weight = *middle;
}

}  // namespace

GraphStats graph_stats(const Graph& graph, const Context& context) {
  const std::size_t count = graph.vertex_count();
  if (count == 0) return {};
  const auto triangles =
      count_triangles(graph, part_of(context, "counting triangles", {0, count}, count));
  GraphStats stats;
  std::vector<std::uint32_t> degrees(count);
  for (VertexId vertex = 0; vertex < count; ++vertex) {
    const double degree = degrees[vertex] = graph.degree(vertex);
    stats.isolated += degree == 0 ? 1 : 0;
    if (triangles[vertex] == 0) continue;
    const auto own = static_cast<double>(triangles[vertex]);
    stats.triangles += triangles[vertex];
    stats.mean_clustering += 2 * own / (degree * (degree - 1));
    stats.in_triangles += 1;
    stats.well_knit += own >= degree ? 1 : 0;
  }
  stats.triangles /= 3;
  for (double* sum : {&stats.mean_clustering, &stats.in_triangles, &stats.well_knit}) *sum /= count;
  std::ranges::nth_element(degrees, degrees.begin() + count / 2);
  stats.median_degree = degrees[count / 2];
  stats.max_degree = std::ranges::max(degrees);
  if (graph.is_weighted()) describe_weights(graph, stats);
  return stats;
}

CoverStats cover_stats(const Graph& graph, const Cover& cover, const Context& context) {
  const Context counting = during(context, "counting overlaps");
  check_cover(cover, graph.vertex_count(), counting);
  const auto communities_of = transpose(counting, cover, graph.vertex_count());
  CoverStats stats;
  for (const auto communities : communities_of) tally(stats.memberships, communities.size());

  PerWorker<std::vector<std::uint32_t>> counters(context);
  PerWorker<std::vector<std::uint64_t>> overlaps(context);
  for_chunks(counting, cover.size(), 64, [&](const Chunk& chunk) {
    std::vector<std::uint32_t>& shared = counters.get(chunk, cover.size());
    std::vector<std::uint32_t> met;
    for (std::size_t a = chunk.begin; a < chunk.end; ++a) {
      met.clear();
      for (const VertexId member : cover[a]) {
        for (const std::uint32_t b : communities_of[member]) {
          if (b < a && shared[b]++ == 0) met.push_back(b);
        }
      }
      for (const std::uint32_t b : met) tally(overlaps.get(chunk), std::exchange(shared[b], 0));
    }
  });
  overlaps.for_each([&](const auto& counts) {
    for (std::size_t size = 0; size < counts.size(); ++size)
      tally(stats.overlaps, size, counts[size]);
  });
  return stats;
}

}  // namespace pcma
