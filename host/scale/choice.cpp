#include "scale/choice.hpp"

namespace pcma {
namespace {

/// The entry with the highest `value` among those that `is_allowed` accepts, or null.
const Entry* best_of(std::span<const Entry> entries, auto is_allowed, auto value) {
  const Entry* best = nullptr;
  for (const Entry& entry : entries) {
    if (is_allowed(entry) && (best == nullptr || value(entry.verdict) > value(best->verdict)))
      best = &entry;
  }
  return best;
}

/// Where all borders are arbitrary, as in a continuum, the fewer of them the better.
const Entry* coarsest_division(std::span<const Entry> entries, const PartFacts& facts) {
  // With less of the most evidence than this, it only cuts a sliver off.
  constexpr double kLeastShare = 0.1;
  double most = 0;
  for (const Entry& entry : entries) most = std::max(most, entry.verdict.evidence);
  const auto worth = [](const Verdict& verdict) {
    return verdict.evidence * std::pow(verdict.stability / verdict.count, 2);
  };
  const auto beats_the_whole = [&](const Entry& entry) {
    return entry.verdict.evidence >= kLeastShare * most &&
           worth(entry.verdict) > facts.evidence_as_whole;
  };
  return best_of(entries, beats_the_whole, worth);
}

}  // namespace

std::vector<PartFacts> facts_of(const Graph& graph, const Parts& components,
                                std::uint64_t all_edges, const Context& context) {
  constexpr double kFewVertices = 0.01;  // Edges may have been filtered.
  const auto ends = count_edge_ends(graph, components);
  std::vector<PartFacts> facts;
  for (const auto members : members_of(components, context)) {
    const auto own_ends = static_cast<double>(ends[facts.size()]);
    const auto size = static_cast<double>(members.size());
    const auto of_low_degree = static_cast<double>(std::ranges::count_if(
        members, [&](VertexId v) { return 2 * size * graph.degree(v) < own_ends; }));
    const bool has_even_degrees = of_low_degree <= kFewVertices * size;
    const double share = own_ends / (2 * static_cast<double>(all_edges));
    // Most of a network is no community, but most of the points may well be one cluster.
    const bool may_be_whole = has_even_degrees || share <= 0.5;
    facts.push_back({has_even_degrees, may_be_whole ? -std::log(share) : 0});
  }
  return facts;
}

void add_standings(std::span<const Candidate* const> candidates, const Parts& parts,
                   const Referee& referee, const Tuning& tuning, Standings& standings,
                   const Context& context) {
  standings.resize(parts.count);
  const auto verdicts = referee.judge(candidates, parts, context);
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    for (std::size_t part = 0; part < parts.count; ++part) {
      if (is_significant(verdicts[i][part], tuning))
        standings[part].push_back({candidates[i], verdicts[i][part]});
    }
  }
}

const Entry* best_division(std::span<const Entry> entries, const PartFacts& facts,
                           const Tuning& tuning) {
  const auto evidence = [](const Verdict& verdict) { return verdict.evidence; };
  const auto is_stable = [&](const Entry& entry) {
    return !is_arbitrary(entry.verdict, facts, tuning);
  };
  const Entry* const richest = best_of(entries, is_stable, evidence);
  if (richest == nullptr) return coarsest_division(entries, facts);

  // A few huge communities repeat easily. Unless they are clear, they must explain enough too. One
  // that is not quite stable may still win, against a stable one that only cuts a sliver off.
  const auto is_clear = [&](const Entry& entry) {
    return entry.verdict.stability >= tuning.clear_stability;
  };
  const auto may_win = [&](const Entry& entry) {
    return is_clear(entry) ||
           entry.verdict.evidence >= tuning.least_evidence_share * richest->verdict.evidence;
  };
  const auto score = [&](const Verdict& verdict) {
    return score_of(verdict, tuning, facts.has_even_degrees);
  };
  const Entry* best = best_of(entries, may_win, score);

  // A clear scale that is finer says more, and the other is still a level.
  const auto is_clear_and_finer = [&](const Entry& entry) {
    return is_clear(entry) && entry.verdict.count >= tuning.scale_ratio * best->verdict.count &&
           entry.verdict.evidence >= tuning.least_evidence_share * best->verdict.evidence;
  };
  while (const Entry* finer = best_of(entries, is_clear_and_finer, score)) best = finer;

  // Stability chooses the scale. At that scale, overlaps are worth having if they predict better.
  const auto overlaps_better = [&](const Entry& entry) {
    return entry.candidate->has_overlaps && is_stable(entry) &&
           entry.verdict.evidence > best->verdict.evidence &&
           std::abs(std::log(entry.verdict.count / best->verdict.count)) <
               std::log(tuning.scale_ratio);
  };
  const Entry* const overlapping = best_of(entries, overlaps_better, score);
  return overlapping != nullptr ? overlapping : best;
}

}  // namespace pcma
