#pragma once

#include "ego/network.hpp"
#include "worker.hpp"

// Two ways to put the ego networks of a batch on the device. They give the same arrays.

namespace pcma::gpu {

struct DeviceGraph {
  Lists graph;
  Lists views;
};

DeviceGraph upload_graph(const EgoViews& egos, Job& job);

struct DeviceBlocks : Blocks {
  std::uint64_t rows;
};

DeviceBlocks extract_blocks(const EgoViews& egos, const DeviceGraph& graph,
                            std::span<const VertexId> ids, Job& job);

/// The arrays of `Blocks`, for a graph that does not fit on the device.
struct HostBlocks {
  HostBlocks(const EgoViews& views, std::span<const VertexId> egos);

  DeviceBlocks upload(Job& job) const;

  std::span<const VertexId> ids;
  Buffer<std::uint64_t> first_rows = {0};
  Buffer<std::uint32_t> neighbours;
  Buffer<std::uint64_t> first_entries = {0};
  Buffer<std::uint32_t> entries;
};

}  // namespace pcma::gpu
