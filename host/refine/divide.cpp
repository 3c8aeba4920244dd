#include "refine/divide.hpp"

#include "graph/cover.hpp"
#include "graph/significance.hpp"
#include "refine/candidates.hpp"
#include "scale/levels.hpp"

namespace pcma {
namespace {

/// For each part, the candidate that it takes its communities from, or null to stay as it is.
using Sources = std::vector<const Candidate*>;

/// Those of `parts` that `keeps(part)` accepts, and that are large enough to be searched again.
Parts worth_a_search(Parts parts, const Graph& graph, const Tuning& tuning, auto keeps) {
  const auto edges = count_edge_ends(graph, parts);
  return parts_where(std::move(parts), [&](std::uint32_t part) {
    return edges[part] >= 2 * tuning.least_edges_to_search && keeps(part);
  });
}

Parts worth_a_search(Parts parts, const Graph& graph, const Tuning& tuning) {
  return worth_a_search(std::move(parts), graph, tuning,
                        [](std::uint32_t /*part*/) { return true; });
}

/// The connected regions of the vertices that are in no community that its reruns repeat.
Parts unexplained_regions(const Experiment& experiment, const Candidate& answer) {
  const auto stabilities = experiment.referee().stabilities(answer, experiment.context());
  std::vector<std::uint8_t> is_explained(experiment.graph().vertex_count());
  for (std::size_t c = 0; c < stabilities.size(); ++c) {
    if (stabilities[c] < experiment.tuning().least_match) continue;
    for (const VertexId member : answer.found.members[c]) is_explained[member] = 1;
  }
  const auto is_among = [&](VertexId a, VertexId b) {
    return (is_explained[a] | is_explained[b]) == 0;
  };
  const Graph among = keep_edges({experiment.graph(), {}}, is_among, experiment.context()).graph;
  return worth_a_search(connected_components(among, experiment.context()), among,
                        experiment.tuning());
}

}  // namespace

Division::Division(const Experiment& experiment, const TaggedCover& seeds, const WholeGraph& whole)
    : experiment_(experiment),
      components_(connected_components(experiment.graph(), experiment.context())) {
  add_candidate(overlapping_fit(experiment, seeds));

  if (!is_settled_by_the_fit()) {
    add_partitions();
    add_spectral_blocks(components_, standings_);
  }
  choose_for_components(whole);
  search_unexplained_regions();
  search_within_communities();
}

// The model's scale is the finest. Where it is clear and leaves few out, no partition could win.
bool Division::is_settled_by_the_fit() const {
  constexpr double kMostEnds = 0.8;  // The rest is searched as an unexplained region.
  const double clear = experiment_.tuning().clear_stability;
  const auto is_clear = [&](const std::vector<Entry>& entries) {
    return !entries.empty() && entries.front().verdict.stability >= clear;
  };
  const Graph& graph = experiment_.graph();
  const Parts covered = as_parts(candidates_.front().found.members, graph.vertex_count());
  const auto ends = count_edge_ends(graph, covered);
  return std::ranges::all_of(standings_, is_clear) &&
         static_cast<double>(std::reduce(ends.begin(), ends.end())) >=
             kMostEnds * 2 * static_cast<double>(graph.edge_count());
}

void Division::add_candidate(Candidate candidate) {
  const Candidate* const added = &candidates_.emplace_back(std::move(candidate));
  add_standings(std::span(&added, 1), components_, experiment_.referee(), experiment_.tuning(),
                standings_, experiment_.context());
}

void Division::add_partitions() {
  if (std::exchange(has_partitions_, true)) return;
  Sources added;
  for (Candidate& partition : partitions(experiment_))
    added.push_back(&candidates_.emplace_back(std::move(partition)));
  add_standings(added, components_, experiment_.referee(), experiment_.tuning(), standings_,
                experiment_.context());
}

Standings Division::standings_in(const Parts& parts) {
  Sources all;
  for (const Candidate& candidate : candidates_) all.push_back(&candidate);
  Standings standings;
  add_standings(all, parts, experiment_.referee(), experiment_.tuning(), standings,
                experiment_.context());
  return standings;
}

// They are sought only in the parts where the other methods have found little.
void Division::add_spectral_blocks(const Parts& parts, Standings& standings) {
  const Tuning& tuning = experiment_.tuning();
  const auto is_faint = [&](const Entry& entry) {
    return entry.verdict.evidence < tuning.faint_evidence;
  };
  const Parts faint = worth_a_search(parts, experiment_.graph(), tuning, [&](std::uint32_t part) {
    return std::ranges::all_of(standings[part], is_faint);
  });
  if (faint.count == 0) return;
  const Candidate* const blocks = &candidates_.emplace_back(spectral_blocks(experiment_, faint));
  add_standings(std::span(&blocks, 1), parts, experiment_.referee(), tuning, standings,
                experiment_.context());
}

void Division::choose_for_components(const WholeGraph& whole) {
  const Tuning& tuning = experiment_.tuning();
  const auto facts = facts_of(experiment_.graph(), components_, whole.edges, experiment_.context());
  const auto largest = std::ranges::min_element(facts, {}, &PartFacts::evidence_as_whole);
  Sources sources(components_.count);
  for (std::size_t part = 0; part < components_.count; ++part) {
    const Entry* const best = best_division(standings_[part], facts[part], tuning);
    if (best == nullptr) continue;
    sources[part] = best->candidate;
    if (&facts[part] == &*largest)
      advice_ = advice_on(standings_[part], *best, facts[part], tuning);
  }
  for (Candidate& candidate : candidates_) {
    if (candidate.improve && std::ranges::count(sources, &candidate) != 0)
      candidate.found = candidate.improve(candidate);
  }
  const Candidate base = std::ranges::count(sources, nullptr) != 0
                             ? undivided(experiment_, standings_, whole.has_one_component)
                             : Candidate{{}, std::vector<Cover>(experiment_.referee().runs())};
  answer_ = patched(base, components_, sources, experiment_.context());
}

// A scale that suits one region may leave another empty, or cut it at random.
void Division::search_unexplained_regions() {
  if (answer_.found.size() == 0) return;
  const Parts regions = unexplained_regions(experiment_, answer_);
  if (regions.count == 0) return;
  if (!has_partitions_)
    std::ranges::move(partitions_among(experiment_, regions), std::back_inserter(candidates_));
  Standings standings = standings_in(regions);
  add_spectral_blocks(regions, standings);

  const Context& context = experiment_.context();
  const Cover members = members_of(regions, context);
  const auto edges = count_edges(experiment_.graph(), members, context);
  const Candidate wholes{tagged(members, kDisjoint),
                         std::vector<Cover>(experiment_.referee().runs(), members)};
  const auto keeps_to_itself = [&](std::size_t part) {
    return edges[part].outer != 0 && edges[part].inner > edges[part].outer &&
           is_denser_inside(static_cast<double>(regions.of.size()),
                            static_cast<double>(members[part].size()), edges[part].density,
                            static_cast<double>(edges[part].outer));
  };
  Sources sources(regions.count);
  for (std::size_t part = 0; part < regions.count; ++part) {
    const Entry* const best = best_division(standings[part], {}, experiment_.tuning());
    if (best != nullptr && best->verdict.stability >= experiment_.tuning().good_stability)
      sources[part] = best->candidate;
    if (best == nullptr && keeps_to_itself(part)) sources[part] = &wholes;
  }
  answer_ = patched(answer_, regions, sources, context);
}

// What is one community among large ones may hold clear communities of its own.
void Division::search_within_communities() {
  const Tuning& tuning = experiment_.tuning();
  const Parts communities = worth_a_search(as_parts(answer_.found.members, components_.of.size()),
                                           experiment_.graph(), tuning);
  Sources finer;
  for (const Candidate& candidate : candidates_) {
    if (candidate.found.size() > answer_.found.size()) finer.push_back(&candidate);
  }
  if (communities.count == 0 || finer.empty()) return;
  Standings standings;
  add_standings(finer, communities, experiment_.referee(), tuning, standings,
                experiment_.context());
  Sources sources(communities.count);
  for (std::size_t part = 0; part < communities.count; ++part) {
    const Entry* const best = best_division(standings[part], {}, tuning);
    // It needs half the evidence of a perfect division into the fewest that count as a finer scale.
    if (best != nullptr && best->verdict.stability >= tuning.clear_stability &&
        best->verdict.count >= tuning.scale_ratio &&
        best->verdict.evidence >= std::log(tuning.scale_ratio) / 2)
      sources[part] = best->candidate;
  }
  answer_ = patched(answer_, communities, sources, experiment_.context());
}

std::vector<Candidate> Division::alternatives() {
  add_partitions();
  std::vector<Candidate> all;
  for (const Candidate& candidate : candidates_) {
    Sources sources;
    for (const auto& entries : standings_)
      sources.push_back(std::ranges::count(entries, &candidate, &Entry::candidate) != 0 ? &candidate
                                                                                        : nullptr);
    if (std::ranges::count(sources, &candidate) != 0)
      all.push_back(patched(answer_, components_, sources, experiment_.context()));
  }
  return all;
}

}  // namespace pcma
