// The network goes up for each call. That takes a small part of the time of one pass on the CPU.

#include "batches.hpp"
#include "core/waves.hpp"
#include "solvers.hpp"

namespace pcma::gpu {
namespace {

DeviceNetwork upload_network(const Graph& graph, Count most_size, Job& job) {
  if (has_row_above(graph.offsets(), most_size)) throw TooLongALaunch();
  return {job.upload_lists(graph), nullptr, nullptr};
}

DeviceNetwork upload_network(const Quotient& quotient, Count most_size, Job& job) {
  if (has_row_above(quotient.links.offsets(), most_size)) throw TooLongALaunch();
  return {{job.upload(quotient.links.offsets()), nullptr},
          job.upload(quotient.links.values()),
          job.upload(quotient.volumes)};
}

void move_wave(std::span<const std::uint32_t> wave, const Movers& movers, double scaled_resolution,
               Job& whole) {
  Job job = Job::beside(whole);
  const Sizes sizes = make_sizes(wave, job);
  job.launch(MeasureMovers{movers, sizes}, wave.size());
  for_each_batch(sizes, {bytes_of<ChoiceSpace>, size_bound(0)}, job, [&](const Batch& batch) {
    job.stream().launch(ChooseGroups{batch, movers, scaled_resolution}, grid_of(batch));
  });
  job.launch(AnnounceMoves{movers, wave.data(), sizes.count}, wave.size() * AnnounceMoves::kLanes);
  job.launch(MakeMoves{movers, wave.data(), sizes.count}, wave.size());
}

}  // namespace

void move_vertices(const Moving& moving, Grouping& groups, Workers& workers,
                   const Context& context) {
  const std::size_t count = groups.size();
  Job job = workers.sole_job();
  const auto upload = [&](const auto* network) {
    return upload_network(*network, most_size_for(workers), job);
  };
  const Movers movers{std::visit(upload, moving.network),
                      job.upload(groups),
                      job.array<std::uint32_t>(count),
                      job.array<std::uint32_t>(count),
                      job.zeros<std::int64_t>(count).data(),
                      job.array<std::uint32_t>(1),
                      moving.patience};
  job.launch(StartMoving{movers, static_cast<Count>(count)}, count * StartMoving::kLanes);

  const auto waves = deal_into_waves(count, moving.key, context);
  const std::uint32_t* const vertices = job.upload(waves.values());
  for (int pass = 0; pass < moving.passes; ++pass) {
    job.stream().zero(movers.any_moved, sizeof *movers.any_moved);
    for (std::size_t i = 0; i < waves.size(); ++i) {
      report(context, {}, 0, 0);
      move_wave({vertices + waves.offsets()[i], waves[i].size()}, movers, moving.scaled_resolution,
                job);
    }
    if (job.download(movers.any_moved, 1).front() == 0) break;
  }
  job.download(movers.groups, std::span(groups));
}

}  // namespace pcma::gpu
