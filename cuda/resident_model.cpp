#include "resident_model.hpp"

namespace pcma::gpu {
namespace {

bool share_storage(const Graph& a, const Graph& b) {
  return a.offsets().data() == b.offsets().data();
}

}  // namespace

Ragged<Membership> PackedSets::download(Job& job) const {
  auto sets = blank_rows<Membership>(job.download(starts.data(), starts.size()));
  job.download(memberships, sets.values());
  return sets;
}

PackedSets pack_sets(std::span<DeviceSet> sets, Job& job) {
  const auto count = static_cast<Count>(sets.size());
  const auto starts = job.zeros<std::uint64_t>(count + 1);
  job.launch(MeasureSets{sets.data(), count, starts.data()}, count);
  auto* const memberships = job.array<Membership>(job.place(starts));
  job.launch(MoveSets{sets.data(), count, starts.data(), memberships}, count);
  return {starts, memberships};
}

ResidentModel::ResidentModel(const Model& model, Job& whole)
    : model_(model),
      lasting_(Job::beside(whole)),
      sets_job_(Job::beside(whole)),
      is_stale_(model.graph.vertex_count(), 1) {
  device_.graph = lasting_.upload_lists(model.graph);
  device_.sets = lasting_.array<DeviceSet>(model.graph.vertex_count());
  if (const Grades& grades = model.weighting.grades(); grades.differ())
    device_.grades = lasting_.upload(std::span(grades.of_arcs(), model.graph.adjacency().size()));
}

void ResidentModel::notice(std::span<const VertexId> vertices) {
  for (const VertexId vertex : vertices) is_stale_[vertex] = 1;
}

void ResidentModel::upload_strong_links() {
  if (strong_ && share_storage(*strong_, model_.strong)) return;
  strong_ = model_.strong;
  strong_job_.emplace(Job::beside(lasting_));
  device_.strong =
      share_storage(*strong_, model_.graph) ? device_.graph : strong_job_->upload_lists(*strong_);
}

DeviceModel ResidentModel::catch_up(const Context& context) {
  upload_strong_links();
  const auto stale = indices_where(context, is_stale_.size(),
                                   [&](VertexId v) { return std::exchange(is_stale_[v], 0) != 0; });
  const auto sets = copy_rows<Membership>(context, stale.size(),
                                          [&](std::size_t i) { return model_.sets[stale[i]]; });
  Job job = Job::beside(lasting_);
  job.launch(PlaceSets{device_, job.upload(stale), static_cast<Count>(stale.size()),
                       job.upload(sets.offsets()), sets_job_->upload(sets.values())},
             stale.size());
  return device_;
}

void ResidentModel::take_in_sets() {
  Job job = Job::beside(lasting_);
  pack_sets({device_.sets, is_stale_.size()}, job);
  sets_job_.emplace(std::move(job));
}

}  // namespace pcma::gpu
