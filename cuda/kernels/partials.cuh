#pragma once

#include "kernels/colours.cuh"

// Step 1 on a batch of ego blocks: plan, (sort,) fit each bin, (scan,) emit.

namespace pcma::gpu {

__device__ inline void run(const PlanEgos& job) {
  if (grid_thread() >= job.blocks.egos) return;
  const auto ego = static_cast<std::uint32_t>(grid_thread());
  const std::uint32_t size = job.blocks.size(ego);
  const std::uint64_t edges = job.blocks.edges(ego);
  const std::uint32_t colours = colour_count(job.options, size, edges);
  const EgoShape shape = shape_of(size, edges, colours);
  job.egos[ego] = ego;
  job.keys[ego] = size == 0 ? kIdleKey : shape.key();
  if (size == 0) return;
  job.scratch_words[ego] = shape.global_words();
  atomicAdd(job.key_counts + shape.key(), 1U);
  const Word work = em_work(2 * (edges + size), colours, most_passes(job.options));
  atomicAdd(reinterpret_cast<Word*>(job.work), work);
  atomicMax(reinterpret_cast<Word*>(job.work + 1), work);
}

/// `FitEgos` with its width and its kind of bin fixed, so that k stays in registers and the
/// compiler knows which memory the state is in.
template <std::uint32_t kWidth, Bin kBin>
struct Fit : FitEgos {};

template <std::uint32_t kWidth, Bin kBin>
__device__ void run(const Fit<kWidth, kBin>& job) {
  using FitTeam = Team<kBin == Bin::warp>;
  const std::uint32_t in_block = kBin == Bin::warp ? threadIdx.x / kWarp : 0;
  const std::uint32_t index = blockIdx.x * teams_per_block(kBin) + in_block;
  if (index >= job.count) return;
  std::uint32_t* const shared = shared_memory() + in_block * shared_words(kBin);
  const FitTeam team(shared);

  const std::uint32_t ego = job.egos[index];
  const Blocks& blocks = job.blocks;
  const EgoOptions& options = job.options;
  const std::uint64_t first_row = blocks.first_rows[ego];
  const Network network{blocks.ids[ego], blocks.size(ego), blocks.first_entries + first_row,
                        blocks.entries};
  const std::uint32_t count = colour_count(options, network.size, blocks.edges(ego));
  TeamColours colours(team, network, count, job.out.colours + first_row);

  if (count == 1) {
    colours.assign_one();
  } else {
    const EgoShape shape = shape_of(network.size, blocks.edges(ego), count);
    std::uint32_t* const entries = job.scratch + job.scratch_starts[ego];
    std::uint32_t* const state =
        kBin == Bin::hub ? entries + shape.entry_words() : shared + exchange_words(team.size());
    TeamEm<kWidth, FitTeam> em(team, network, shape, count, state, entries);
    float best = 0;
    for (std::uint32_t restart = 0; restart < options.restarts; ++restart) {
      em.fit(start_key(options.seed, network.ego, restart), options);
      const float likelihood = options.restarts > 1 ? em.log_likelihood() : 0;
      if (restart != 0 && likelihood <= best) continue;
      best = likelihood;
      colours.assign(em, static_cast<float>(options.min_belonging));
    }
    colours.merge_overlapping(options);
  }
  colours.filter(options, job.out.partials[ego], job.out.members[ego]);
}

/// Calls `launch` with the `Fit` that `job` names. The two block bins share a kernel.
template <std::uint32_t kIndex = 0, class Launch>
void specialise(const FitEgos& job, Launch launch) {
  constexpr std::uint32_t kWidth = width_at(kIndex);
  if (job.width_index != kIndex) {
    if constexpr (kIndex + 1 < kWidths) specialise<kIndex + 1>(job, launch);
  } else if (job.bin == Bin::warp) {
    launch(Fit<kWidth, Bin::warp>{job});
  } else if (job.bin == Bin::hub) {
    launch(Fit<kWidth, Bin::hub>{job});
  } else {
    launch(Fit<kWidth, Bin::large_block>{job});
  }
}

__device__ inline void run(const EmitPartials& job) {
  if (grid_thread() / kWarp >= job.blocks.egos) return;
  const auto index = static_cast<std::uint32_t>(grid_thread() / kWarp);
  const std::uint32_t ego = job.blocks.ids[index];
  const std::uint32_t size = job.blocks.size(index);
  const std::uint32_t* colours = job.colouring.colours + job.blocks.first_rows[index];
  const std::uint32_t* neighbours = job.blocks.neighbours + job.blocks.first_rows[index];

  std::uint32_t in_use = 0;
  for (std::uint32_t row = lane(); row < size; row += kWarp) in_use |= colours[row];
  std::uint64_t partial = job.colouring.partials[index];
  std::uint64_t start = job.colouring.members[index];
  for (in_use = reduce_lanes(in_use, Either{}); in_use != 0; in_use &= in_use - 1, ++partial) {
    std::uint32_t count = 0;
    std::uint32_t before_ego = 0;
    for (std::uint32_t row = lane(); row - lane() < size; row += kWarp) {
      const bool is_member = row < size && (colours[row] & in_use & -in_use) != 0;
      const bool is_before = is_member && neighbours[row] < ego;
      const unsigned members = __ballot_sync(kAllLanes, is_member ? 1 : 0);
      if (is_member) {
        job.members[start + count + __popc(members & lanes_below()) + (is_before ? 0 : 1)] =
            neighbours[row];
      }
      count += __popc(members);
      before_ego += __popc(__ballot_sync(kAllLanes, is_before ? 1 : 0));
    }
    if (lane() == 0) {
      job.members[start + before_ego] = ego;
      job.egos[partial] = ego;
      job.ends[partial] = start + count + 1;
    }
    start += count + 1;
  }
}

}  // namespace pcma::gpu
