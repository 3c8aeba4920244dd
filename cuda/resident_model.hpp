#pragma once

#include <optional>

#include "model/model.hpp"
#include "worker.hpp"

namespace pcma::gpu {

/// Some sets, end to end in device memory.
struct PackedSets {
  std::span<const std::uint64_t> starts;
  const Membership* memberships;

  Ragged<Membership> download(Job& job) const;
};

/// Moves `sets` into memory of `job`.
PackedSets pack_sets(std::span<DeviceSet> sets, Job& job);

/// The graph and the sets of a `Model`, which stay on the device.
class ResidentModel {
 public:
  /// `model` must outlive it. It takes its memory from the budget of `whole`.
  ResidentModel(const Model& model, Job& whole);

  /// Says that the host has changed the sets of `vertices`.
  void notice(std::span<const VertexId> vertices);

  /// Uploads what the host has changed. The communities and the activity are left null.
  DeviceModel catch_up(const Context& context);

  /// Gathers the sets from wherever kernels have put them, so that that memory can go.
  void take_in_sets();

 private:
  void upload_strong_links();

  const Model& model_;
  Job lasting_;
  std::optional<Job> strong_job_;
  std::optional<Job> sets_job_;
  DeviceModel device_ = {};
  std::optional<Graph> strong_;  // As it was uploaded.
  std::vector<std::uint8_t> is_stale_;
};

}  // namespace pcma::gpu
