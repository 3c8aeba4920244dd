#include "refine/pilot.hpp"

#include "graph/cover.hpp"
#include "refine/candidates.hpp"
#include "scale/sample.hpp"
#include "seeds/paper_seeds.hpp"

namespace pcma {
namespace {

// The sample cuts some communities, and so suggests up to this many times too many.
constexpr double kCountError = 1.5;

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
  const std::uint64_t edges = whole.tuning().sampled_edges(whole.graph().edge_count());
  return Pilot(sample_neighbourhoods(whole.graph(), edges, whole.settings().key, whole.context()),
               whole);
}

Pilot::Pilot(std::vector<VertexId> vertices, const CrossValidation& whole)
    : vertices_(std::move(vertices)),
      all_vertices_(whole.graph().vertex_count()),
      sample_(induced_subgraph(whole.full_run().graded, vertices_, whole.context()),
              for_sample(whole.settings()), whole.context()) {
  Candidate fit = sample_.find([&](const Run& run) { return fit_anew(sample_, run); });
  const Verdict verdict = sample_.referee().judge(fit, sample_.context());
  if (is_significant(verdict, sample_.tuning())) verdict_ = verdict;
  rerun_ = std::move(fit.reruns.front());
}

bool Pilot::is_promising() const {
  return verdict_ && verdict_->stability >= sample_.tuning().good_stability;
}

// The sample's evidence says little, since it lacks most of what a community stands out from. But
// many small communities beat a few large ones only if they are as stable.
bool Pilot::may_beat(const Judged* best) const {
  const Tuning& tuning = sample_.tuning();
  // Communities that are larger than the sample would not show in it.
  if (best == nullptr || is_arbitrary(best->verdict, {}, tuning)) return true;
  if (!verdict_ || is_arbitrary(*verdict_, {}, tuning)) return false;
  const double count = verdict_->effective_count * static_cast<double>(all_vertices_) /
                       static_cast<double>(vertices_.size());
  // At the winner's scale, more evidence is enough.
  return verdict_->stability >= best->verdict.stability ||
         count < kCountError * tuning.scale_ratio * best->verdict.effective_count;
}

std::optional<Support> Pilot::discount_for(const Cover& found) const {
  const Cover cut = among(found, vertices_, all_vertices_, sample_.context());
  const auto verdict_with = [&](const Cover& rerun) {
    return sample_.referee().judge({tagged(cut, kUnseeded), {rerun}}, sample_.context());
  };
  const Verdict held_out = verdict_with(rerun_);
  const double fitted = verdict_with(cut).evidence;
  if (held_out.evidence <= sample_.tuning().least_kept_evidence * fitted) return {};
  return {{held_out.evidence < fitted ? held_out.evidence / fitted : 1, held_out.stability}};
}

}  // namespace pcma
