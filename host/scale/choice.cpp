#include "scale/choice.hpp"

namespace pcma {
namespace {

/// The candidate with the highest `value` among those that `is_allowed` accepts, or null.
const Judged* best_of(std::span<const Judged> shortlist, auto is_allowed, auto value) {
  const Judged* best = nullptr;
  for (const Judged& judged : shortlist) {
    if (is_allowed(judged) && (best == nullptr || value(judged.verdict) > value(best->verdict)))
      best = &judged;
  }
  return best;
}

/// Where all borders are arbitrary, as in a continuum, the fewer of them the better.
const Judged* coarsest_division(std::span<const Judged> shortlist, const PartFacts& facts,
                                const Tuning& tuning) {
  double most = 0;
  for (const Judged& judged : shortlist) most = std::max(most, judged.verdict.evidence);
  const auto worth = [](const Verdict& verdict) {
    return verdict.evidence * std::pow(verdict.stability / verdict.effective_count, 2);
  };
  const auto beats_the_whole = [&](const Judged& judged) {
    return judged.verdict.evidence >= tuning.sliver_share * most &&
           worth(judged.verdict) > facts.evidence_if_undivided;
  };
  return best_of(shortlist, beats_the_whole, worth);
}

}  // namespace

std::vector<PartFacts> facts_of(const Graph& graph, const Parts& components,
                                std::uint64_t all_edges, const Tuning& tuning,
                                const Context& context) {
  const auto ends = count_edge_ends(graph, components);
  std::vector<PartFacts> facts;
  for (const auto members : members_of(components, context)) {
    const auto own_ends = static_cast<double>(ends[facts.size()]);
    const auto size = static_cast<double>(members.size());
    const auto of_low_degree = static_cast<double>(std::ranges::count_if(
        members, [&](VertexId v) { return 2 * size * graph.degree(v) < own_ends; }));
    const bool is_like_knn = of_low_degree <= tuning.low_degree_share * size;
    const double share = own_ends / (2 * static_cast<double>(all_edges));
    // Over half of a network is no community, but over half of the points may be one cluster.
    const bool may_be_whole = is_like_knn || share <= 0.5;
    facts.push_back({is_like_knn, may_be_whole ? -std::log(share) : 0, share});
  }
  return facts;
}

const Judged* best_division(std::span<const Judged> shortlist, const PartFacts& facts,
                            const Tuning& tuning) {
  const auto is_stable = [&](const Judged& judged) {
    return !is_arbitrary(judged.verdict, facts, tuning);
  };
  if (std::ranges::none_of(shortlist, is_stable))
    return coarsest_division(shortlist, facts, tuning);

  const auto score = [&](const Verdict& verdict) { return score_of(verdict, tuning); };
  const Judged* const best = best_of(shortlist, [](const Judged& /*any*/) { return true; }, score);

  // Stability chooses the scale. At that scale, overlaps are worth having if they predict better.
  const auto overlaps_better = [&](const Judged& judged) {
    return judged.candidate->has_overlaps && is_stable(judged) &&
           judged.verdict.evidence > best->verdict.evidence &&
           std::abs(std::log(judged.verdict.effective_count / best->verdict.effective_count)) <
               std::log(tuning.scale_ratio);
  };
  const Judged* const overlapping = best_of(shortlist, overlaps_better, score);
  return overlapping != nullptr ? overlapping : best;
}

}  // namespace pcma
