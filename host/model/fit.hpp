#pragma once

#include "model/changes.hpp"
#include "model/seam.hpp"

namespace pcma {

/// What becomes of each community: itself, another that it merges into, or `kDropped`.
using Fates = std::vector<CommunityId>;
inline constexpr CommunityId kDropped = ~CommunityId{0};

/// Fates under which each of `count` communities stays as it is.
inline Fates all_stay(std::size_t count) {
  Fates fates(count);
  std::iota(fates.begin(), fates.end(), 0);
  return fates;
}

/// A model under way, and the ways to change it.
class Fit {
 public:
  /// `key` varies the order in which vertices decide.
  Fit(Model model, std::uint64_t key, SweepBackend& backend, const Context& context);
  Fit(const Fit&) = delete;
  Fit& operator=(const Fit&) = delete;

  const Model& model() const { return model_; }

  /// See `SetSolver`.
  Graph unexplained_links() const { return solver_->unexplained_links(context_); }
  Ragged<std::uint32_t> inner_links(const Cover& cover) const {
    return solver_->inner_links(cover, context_);
  }

  /// Adds communities in their burn-in, numbered after those that are there.
  void add_seeds(const Cover& seeds);

  /// Ends the communities' head start.
  void end_burn_in(bool only_if_it_pays = false);

  /// Gives each vertex whose surroundings have changed its best set, and learns the prior again.
  void sweep();

  void apply(const Fates& fates);

  /// Drops the communities that are too small, or are not worth their description length beside
  /// the others.
  void prune();

 private:
  void replace(std::span<const VertexId> vertices, const Ragged<Membership>& sets,
               Activating activating);
  Ragged<Membership> memberships_in(const Cover& seeds, CommunityId first) const;
  void activate_near(const Cover& seeds);

  Model model_;
  std::uint64_t key_;
  Context context_;
  std::unique_ptr<SetSolver> solver_;
  std::uint64_t sweeps_ = 0;
  bool has_counts_ = false;  // Whether the prior goes by them yet.
};

}  // namespace pcma
