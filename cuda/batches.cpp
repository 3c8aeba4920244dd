#include "batches.hpp"

namespace pcma::gpu {
namespace {

// An item's time goes with its space. This much is a few million sightings: enough to fill any GPU,
// and over long before a watchdog would mind.
constexpr std::size_t kMostScratchBytes = std::size_t{1} << 30;

/// The bins of one batch.
struct Plan {
  Count lanes = 0;
  std::vector<Count> bin_ends;
  std::vector<std::uint64_t> scratch_ends;
};

/// Takes the first items out of `counts`, as far as they have the same lanes and fit in `room`.
Plan take_batch(std::span<std::uint32_t> counts, const TeamWork& work, std::size_t room) {
  Plan plan;
  Count items = 0;
  std::uint64_t bytes = 0;
  bool is_full = false;
  for (Count bin = 0; bin < kSizeBins; ++bin) {
    if (const Count size = size_bound(bin); counts[bin] != 0 && !is_full) {
      if (size > work.most_size) throw TooLongALaunch();
      if (items == 0) plan.lanes = lanes_for(size);
      const std::size_t each = work.bytes_for(size);
      // The first goes in whatever its size, and may then fail to get its memory.
      const std::size_t fitting =
          items == 0 && each > room ? 1 : (room - std::min(room, bytes)) / each;
      const Count taken =
          lanes_for(size) == plan.lanes ? std::min<std::size_t>(counts[bin], fitting) : 0;
      items += taken;
      bytes += taken * each;
      is_full = (counts[bin] -= taken) != 0;
    }
    plan.bin_ends.push_back(items);
    plan.scratch_ends.push_back(bytes);
  }
  return plan;
}

}  // namespace

bool has_row_above(std::span<const std::uint64_t> offsets, Count size) {
  const auto is_long = [&](std::uint64_t start, std::uint64_t end) { return end - start > size; };
  return std::ranges::adjacent_find(offsets, is_long) != offsets.end();
}

Sizes make_sizes(std::span<const std::uint32_t> items, Job& job) {
  return {items.data(), static_cast<Count>(items.size()), job.array<std::uint32_t>(items.size()),
          job.zeros<std::uint32_t>(kSizeBins).data()};
}

void for_each_batch(const Sizes& sizes, const TeamWork& work, Job& job,
                    const std::function<void(const Batch&)>& visit) {
  auto counts = job.download(sizes.bin_counts, kSizeBins);
  Count left = std::reduce(counts.begin(), counts.end());
  if (left == 0) return;
  const std::uint32_t* items =
      job.stream().sort_by_key({sizes.bins, sizes.count}, sizes.items, job);
  while (left != 0) {
    // The other half is for the results.
    const Plan plan = take_batch(counts, work, std::min(job.room() / 2, kMostScratchBytes));
    Job part = Job::beside(job);
    const Batch batch{plan.lanes,
                      items,
                      plan.bin_ends.back(),
                      part.upload(plan.bin_ends),
                      part.upload(plan.scratch_ends),
                      part.array<std::byte>(plan.scratch_ends.back())};
    visit(batch);
    items += batch.count;
    left -= batch.count;
  }
}

Grid grid_of(const Batch& batch, Count shared_words) {
  return {ceil_div(std::size_t{batch.count} * batch.lanes, kTeamBlock), kTeamBlock,
          kTeamBlock * shared_words * 4};
}

}  // namespace pcma::gpu
