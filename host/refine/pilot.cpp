#include "refine/pilot.hpp"

#include "core/random.hpp"
#include "graph/cover.hpp"
#include "refine/candidates.hpp"
#include "scale/sample.hpp"

namespace pcma {
namespace {

// The sample cuts the larger communities, and so makes them look up to this many times too small.
constexpr double kSizeError = 3;

// A small sample often flatters the fit. One so many times as large must agree, which still costs
// far less than a fit in vain.
constexpr std::uint64_t kSecondSample = 4;

/// A sample gets the least effort, as its graph does, and is too small for a GPU.
RefineSettings for_sample(RefineSettings settings) {
  settings.tuning.budget = 0;
  settings.backend = &cpu_refine_backend();
  return settings;
}

}  // namespace

std::optional<Pilot> Pilot::of(const CrossValidation& whole) {
  if (!whole.settings().takes_a_pilot || whole.referee().runs() > 1 || whole.components().count > 1)
    return {};
  return Pilot(whole, whole.tuning().sampled_edges(whole.graph().edge_count()));
}

Pilot::Pilot(const CrossValidation& whole, std::uint64_t edges)
    : whole_(whole),
      edges_(edges),
      vertices_(sample_neighbourhoods(whole.graph(), edges, subkey(whole.settings().key, edges),
                                      whole.context())),
      sample_(induced_subgraph(whole.full_run().graded, vertices_, whole.context()),
              for_sample(whole.settings()), whole.context()) {
  Candidate fit = sample_.find([&](const Run& run) { return fit_anew(sample_, run); });
  const Verdict verdict = sample_.referee().judge(fit, sample_.context());
  if (is_significant(verdict, sample_.tuning())) verdict_ = verdict;
  rerun_ = std::move(fit.reruns.front());
}

bool Pilot::may_stand_in() const {
  return verdict_ && edges_ >= sample_.tuning().least_edges_to_stand_in;
}

bool Pilot::is_promising() const { return verdict_ && is_clear(*verdict_, sample_.tuning()); }

bool Pilot::may_beat(const Judged* best) const {
  if (best == nullptr || is_arbitrary(best->verdict, {}, sample_.tuning())) return true;
  return seems_to_beat(best->verdict) &&
         Pilot(whole_, kSecondSample * edges_).seems_to_beat(best->verdict);
}

// The sample's evidence says little, since it lacks most of what a community stands out from. But
// many small communities beat a few large ones only if they are as stable.
bool Pilot::seems_to_beat(const Verdict& best) const {
  const Tuning& tuning = sample_.tuning();
  if (verdict_ && verdict_->stability >= std::min(best.stability, tuning.good_stability))
    return true;

  // At the winner's scale, more evidence is enough. Communities that do not show may be as large as
  // a neighbourhood.
  const auto sampled = static_cast<double>(vertices_.size());
  const double size = verdict_ ? kSizeError * sampled / verdict_->effective_count : sampled;
  const double neighbourhood = sampled / static_cast<double>(neighbourhoods_for(edges_));
  return whole_.graph().vertex_count() / best.effective_count <
         tuning.scale_ratio * std::min(size, neighbourhood);
}

std::optional<Support> Pilot::discount_for(const Cover& found) const {
  const Cover cut = among(found, vertices_, whole_.graph().vertex_count(), sample_.context());
  const auto verdict_with = [&](const Cover& rerun) {
    return sample_.referee().judge({tagged(cut, kUnseeded), {rerun}}, sample_.context());
  };
  const Verdict held_out = verdict_with(rerun_);
  const double fitted = verdict_with(cut).evidence;
  if (!is_clear(held_out, sample_.tuning()) ||
      held_out.evidence <= sample_.tuning().least_kept_evidence * fitted)
    return {};
  return {{held_out.evidence < fitted ? held_out.evidence / fitted : 1, held_out.stability}};
}

}  // namespace pcma
