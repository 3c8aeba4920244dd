#pragma once

#include "kernels/arguments.hpp"
#include "kernels/team.cuh"

// Cuts ego networks out of the graph: count, prune, (scan,) pack. They equal `EgoExtractor`'s.

namespace pcma::gpu {

/// The neighbours that a slot's vertex shares with its ego, found by `kIntersectLanes` lanes.
class Intersection {
 public:
  __device__ Intersection(const Slots& slots, std::uint64_t slot) {
    const std::uint32_t index = count_not_above(slots.first_slots, slots.egos, slot) - 1;
    const std::uint32_t ego = slots.ids[index];
    ego_slot = slots.first_slots[index];
    vertex = slots.views[ego][slot - ego_slot];
    view_ = {slots.views[ego],
             slots.graph.size(ego) < slots.min_degree ? 0 : slots.views.size(ego)};
    own_ = {slots.graph[vertex], slots.graph.size(vertex)};
  }

  /// Calls `visit(rank, slot)` for each, on the lane that found it, and returns their number. The
  /// shorter list is read and the longer searched, so a hub costs its neighbours little.
  template <class Visit>
  __device__ std::uint32_t for_each(Visit visit) const {
    const unsigned group = ((1U << kIntersectLanes) - 1)
                           << (lane() / kIntersectLanes * kIntersectLanes);
    const bool reads_view = view_.size <= own_.size;
    const List read = reads_view ? view_ : own_;
    const List searched = reads_view ? own_ : view_;
    std::uint32_t count = 0;
    for (std::uint32_t first = 0; first < read.size; first += kIntersectLanes) {
      const std::uint32_t i = first + lane() % kIntersectLanes;
      const std::uint32_t end =
          i < read.size ? count_not_above(searched.values, searched.size, read.values[i]) : 0;
      const bool found = end != 0 && searched.values[end - 1] == read.values[i];
      const unsigned finders = __ballot_sync(group, found ? 1 : 0) & group;
      if (found)
        visit(count + __popc(finders & lanes_below()), ego_slot + (reads_view ? i : end - 1));
      count += __popc(finders);
    }
    return count;
  }

  std::uint64_t ego_slot;  ///< The first slot of the ego.
  std::uint32_t vertex;

 private:
  struct List {
    const std::uint32_t* values;
    std::uint32_t size;
  };
  List view_;
  List own_;
};

__device__ inline void run(const CountShared& job) {
  const std::uint64_t slot = grid_thread() / kIntersectLanes;
  if (slot >= job.slots.count) return;
  const std::uint32_t count =
      Intersection(job.slots, slot).for_each([&](std::uint32_t rank, std::uint64_t other) {
        if (rank == 0) job.partners[slot] = other;
      });
  if (lane() % kIntersectLanes == 0) job.shared[slot] = count;
}

__device__ inline void run(const PruneSlots& job) {
  const std::uint64_t slot = grid_thread();
  if (slot > job.count) return;
  const std::uint32_t shared = slot < job.count ? job.shared[slot] : 0;
  const bool is_kept = shared > 1 || (shared == 1 && job.shared[job.partners[slot]] > 1);
  job.rows[slot] = is_kept ? 1 : 0;
  job.entries[slot] = is_kept ? shared : 0;
}

__device__ inline void run(const PackBlocks& job) {
  const auto& [slots, rows, entries, blocks] = job;
  const std::uint64_t slot = grid_thread() / kIntersectLanes;
  const bool is_leader = lane() % kIntersectLanes == 0;
  if (is_leader && slot <= slots.egos) blocks.first_rows[slot] = rows[slots.first_slots[slot]];
  if (is_leader && slot == slots.count) blocks.first_entries[rows[slot]] = entries[slot];
  if (slot >= slots.count || rows[slot] == rows[slot + 1]) return;

  const Intersection shared(slots, slot);
  if (is_leader) {
    blocks.neighbours[rows[slot]] = shared.vertex;
    blocks.first_entries[rows[slot]] = entries[slot];
  }
  std::uint32_t* const row = blocks.entries + entries[slot];
  const std::uint64_t first_row = rows[shared.ego_slot];
  shared.for_each([&](std::uint32_t rank, std::uint64_t other) {
    row[rank] = static_cast<std::uint32_t>(job.rows[other] - first_row);
  });
}

}  // namespace pcma::gpu
