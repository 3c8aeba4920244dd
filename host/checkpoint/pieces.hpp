#pragma once

#include "checkpoint/checkpoint.hpp"
#include "ego/seam.hpp"

namespace pcma {

/// Cuts the indices that `sums` are the running costs of into at most `count` ranges of about equal
/// cost.
std::vector<Range> cut_evenly(std::span<const std::uint64_t> sums, std::size_t count);

/// Step 1 in pieces of about equal cost, which `context.checkpoint` keeps if it is set.
class EgoPieces {
 public:
  /// `backend` must outlive it. `key` is the graph's fingerprint, if the caller has taken it.
  EgoPieces(const EgoViews& egos, const EgoOptions& options, EgoBackend& backend,
            const Context& context, std::optional<GraphKey> key = {});

  std::size_t size() const { return pieces_.size(); }

  /// Passes `take` each piece of `share` in turn, from the checkpoint if it is there and sound.
  void solve(Share share, const Context& context,
             const std::function<void(std::size_t, PartialCommunities)>& take);

  /// What was reused and what was damaged.
  std::vector<std::string> notes() const;

 private:
  PartialCommunities solve(std::size_t piece, const Context& context);

  EgoViews egos_;
  EgoOptions options_;
  EgoBackend& backend_;
  std::vector<Range> pieces_;
  std::optional<Checkpoint> checkpoint_;
  std::unique_ptr<EgoSolver> solver_;  // Made only if a piece is missing.
  std::size_t reused_ = 0;
  std::size_t damaged_ = 0;
};

/// Step 1 on `backend`, by way of `context.checkpoint` if that is set.
PartialCommunities find_or_load_partials(const EgoViews& egos, const EgoOptions& options,
                                         EgoBackend& backend, std::vector<std::string>& notes,
                                         const Context& context);

}  // namespace pcma
