#include "ego_blocks.hpp"

#include "graph/storage.hpp"

namespace pcma::gpu {

DeviceGraph upload_graph(const EgoViews& egos, Job& job) {
  const auto upload = [&](const Graph& graph) {
    return Lists{job.upload(arrays_of(graph).offsets), job.upload(arrays_of(graph).neighbours)};
  };
  const Lists graph = upload(egos.graph);
  const bool is_shared =
      arrays_of(egos.views).offsets.data() == arrays_of(egos.graph).offsets.data();
  const DeviceGraph both{graph, is_shared ? graph : upload(egos.views)};
  job.finish();
  return both;
}

DeviceBlocks extract_blocks(const EgoViews& egos, const DeviceGraph& graph, Range range, Job& job) {
  const auto starts = arrays_of(egos.views).offsets;
  const std::uint64_t count = starts[range.end] - starts[range.begin];
  const Slots slots{graph.graph,
                    graph.views,
                    egos.min_degree,
                    static_cast<std::uint32_t>(range.begin),
                    static_cast<std::uint32_t>(range.size()),
                    starts[range.begin],
                    count};
  auto* const shared = job.array<std::uint32_t>(count);
  auto* const partners = job.array<std::uint64_t>(count);
  const std::span rows(job.array<std::uint64_t>(count + 1), count + 1);
  const std::span entries(job.array<std::uint64_t>(count + 1), count + 1);
  job.launch(CountShared{slots, shared, partners}, count * kIntersectLanes);
  job.launch(PruneSlots{count, shared, partners, rows.data(), entries.data()}, count + 1);

  const std::uint64_t row_count = job.place(rows);
  const Blocks blocks{slots.first_ego,
                      slots.egos,
                      job.array<std::uint64_t>(slots.egos + 1),
                      job.array<std::uint32_t>(row_count),
                      job.array<std::uint64_t>(row_count + 1),
                      job.array<std::uint32_t>(job.place(entries))};
  job.launch(PackBlocks{slots, rows.data(), entries.data(), blocks},
             (std::max<std::uint64_t>(count, slots.egos) + 1) * kIntersectLanes);
  return {blocks, row_count};
}

HostBlocks::HostBlocks(const EgoViews& views, Range range) : egos(range) {
  EgoExtractor extractor(views);
  std::vector<std::uint64_t> cursors;
  for (VertexId ego = range.begin; ego < range.end; ++ego) {
    const EgoNetwork network = extractor.extract(ego);
    neighbours.insert(neighbours.end(), network.neighbours.begin(), network.neighbours.end());
    first_rows.push_back(neighbours.size());
    cursors.clear();
    for (const std::uint32_t degree : network.degrees) {
      cursors.push_back(first_entries.back());
      first_entries.push_back(cursors.back() + degree);
    }
    entries.resize(first_entries.back());
    for (const auto [source, target] : network.edges) {
      entries[cursors[source]++] = target;
      entries[cursors[target]++] = source;
    }
  }
}

DeviceBlocks HostBlocks::upload(Job& job) const {
  return {{static_cast<std::uint32_t>(egos.begin), static_cast<std::uint32_t>(egos.size()),
           job.upload(first_rows), job.upload(neighbours), job.upload(first_entries),
           job.upload(entries)},
          neighbours.size()};
}

}  // namespace pcma::gpu
