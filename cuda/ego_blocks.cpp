#include "ego_blocks.hpp"

namespace pcma::gpu {

DeviceGraph upload_graph(const EgoViews& egos, Job& job) {
  const Lists graph = job.upload_lists(egos.graph);
  const bool is_shared = egos.views.offsets().data() == egos.graph.offsets().data();
  const DeviceGraph both{graph, is_shared ? graph : job.upload_lists(egos.views)};
  job.finish();
  return both;
}

DeviceBlocks extract_blocks(const EgoViews& egos, const DeviceGraph& graph,
                            std::span<const VertexId> ids, Job& job) {
  Buffer<std::uint64_t> first_slots = {0};
  for (const VertexId ego : ids) first_slots.push_back(first_slots.back() + egos.views.degree(ego));
  const std::uint64_t count = first_slots.back();
  const Slots slots{graph.graph,
                    graph.views,
                    egos.min_degree,
                    job.upload(ids),
                    static_cast<std::uint32_t>(ids.size()),
                    job.upload(first_slots),
                    count};
  auto* const shared = job.array<std::uint32_t>(count);
  auto* const partners = job.array<std::uint64_t>(count);
  const std::span rows(job.array<std::uint64_t>(count + 1), count + 1);
  const std::span entries(job.array<std::uint64_t>(count + 1), count + 1);
  job.launch(CountShared{slots, shared, partners}, count * kIntersectLanes);
  job.launch(PruneSlots{count, shared, partners, rows.data(), entries.data()}, count + 1);

  const std::uint64_t row_count = job.place(rows);
  const Blocks blocks{slots.ids,
                      slots.egos,
                      job.array<std::uint64_t>(slots.egos + 1),
                      job.array<std::uint32_t>(row_count),
                      job.array<std::uint64_t>(row_count + 1),
                      job.array<std::uint32_t>(job.place(entries))};
  job.launch(PackBlocks{slots, rows.data(), entries.data(), blocks},
             (std::max<std::uint64_t>(count, slots.egos) + 1) * kIntersectLanes);
  return {blocks, row_count};
}

HostBlocks::HostBlocks(const EgoViews& views, std::span<const VertexId> egos) : ids(egos) {
  EgoExtractor extractor(views);
  std::vector<std::uint64_t> cursors;
  for (const VertexId ego : ids) {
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
  return {{job.upload(ids), static_cast<std::uint32_t>(ids.size()), job.upload(first_rows),
           job.upload(neighbours), job.upload(first_entries), job.upload(entries)},
          neighbours.size()};
}

}  // namespace pcma::gpu
