#include "refine/overlapping.hpp"

#include "core/random.hpp"
#include "graph/cover.hpp"
#include "model/losers.hpp"
#include "model/mergers.hpp"
#include "model/splits.hpp"
#include "seeds/seeds.hpp"

namespace pcma {
namespace {

// While the gain is near 0, any rise is a large share of it.
constexpr int kMostSteps = 6;

/// The order of the moves on one model.
class Rounds {
 public:
  Rounds(Model start, std::uint64_t key, SweepBackend& backend, const Context& context)
      : fit_(std::move(start), key, backend, context),
        effort_(tuning().effort(model().graph.edge_count())),
        key_(key),
        context_(context) {}

  void start_from_seeds(const Cover& seeds) {
    fit_.plant(seeds);
    grow();
  }

  void start_from_communities(const Cover& communities) {
    fit_.plant(communities);
    fit_.end_burn_in();
    is_swept_ = false;
  }

  /// Returns whether any was worth its time.
  bool run(std::uint32_t rounds) {
    for (std::uint32_t round = 0; round < rounds; ++round) {
      key_ = subkey(key_, round);
      const bool takes_seeds =
          unexplained_share(model(), key_, context_) > tuning().least_unexplained / effort_;
      if (!takes_seeds) return round != 0;
      if (!std::exchange(is_swept_, true)) fit_.sweep();
      const double before = total_gain(model());
      split();
      fit_.plant(short_cycles(model(), fit_.unexplained_links(), key_, context_));
      has_reseeded_ = true;
      grow();
      widen();
      if (!has_progressed(before, tuning().least_round_gain / effort_)) break;
    }
    return rounds != 0;
  }

  Fitted finish() {
    if (has_reseeded_) merge_and_prune();  // The last seeds may have to merge yet.
    fit_.adopt();
    const Cover all = members_of(model(), context_);
    const auto ids = indices_where(context_, all.size(),
                                   [&](CommunityId id) { return all[id].size() >= kMinMembers; });
    return {pick(all, ids, context_), {ids.begin(), ids.end()}};
  }

 private:
  const Model& model() const { return fit_.model(); }
  const Tuning& tuning() const { return model().tuning; }

  // Seeds are fragments, so they grow before they are judged.
  void grow() {
    fit_.sweep();
    fit_.end_burn_in(/*only_if_it_pays=*/true);
    fit_.sweep();
    fit_.end_burn_in();
    merge_and_prune();
  }

  // A sweep follows the mergers, to renew the evidence that the losers are found by.
  void merge_and_prune() {
    for (int step = 0; step < kMostSteps; ++step) {
      const double before = total_gain(model());
      fit_.apply(find_mergers(model(), context_));
      fit_.sweep();
      if (!has_progressed(before, tuning().least_step_gain)) break;
    }
    fit_.apply(find_losers(model(), context_));
  }

  void split() {
    const Splits splits = find_splits(model(), key_, context_);
    fit_.apply(splits.fates);
    fit_.plant(splits.halves);
  }

  void widen() {
    if (!has_sparse_communities(model())) return;
    const Cover wider = widened(model(), fit_.unexplained_links(), context_);
    if (wider.empty()) return;
    fit_.plant(wider);
    grow();
  }

  bool has_progressed(double before, double share) const {
    return total_gain(model()) > before + share * std::abs(before);
  }

  Fit fit_;
  double effort_;
  std::uint64_t key_;
  const Context& context_;
  bool is_swept_ = true;  // Planted members have no evidence until they have decided once.
  bool has_reseeded_ = false;
};

}  // namespace

Fitted fit_overlapping(Model model, const Cover& seeds, std::uint32_t rounds, std::uint64_t key,
                       SweepBackend& backend, const Context& context) {
  if (model.graph.edge_count() == 0) return {};  // A rerun of a tiny graph can hold out all.
  Rounds fit(std::move(model), key, backend, context);
  fit.start_from_seeds(seeds);
  fit.run(rounds - 1);
  return fit.finish();
}

std::optional<Fitted> resume_overlapping(Model model, const Cover& communities,
                                         std::uint32_t rounds, std::uint64_t key,
                                         SweepBackend& backend, const Context& context) {
  Rounds fit(std::move(model), key, backend, context);
  fit.start_from_communities(communities);
  if (!fit.run(rounds)) return {};
  return fit.finish();
}

}  // namespace pcma
