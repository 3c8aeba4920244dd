#include "refine/given_count.hpp"

#include "graph/cover.hpp"
#include "model/splits.hpp"
#include "partition/count.hpp"
#include "refine/candidates.hpp"
#include "refine/finish.hpp"

namespace pcma {
namespace {

// A cut is rough, so a candidate with far fewer communities than the count is no start.
constexpr double kMostGrowth = 1.5;

TaggedCover brought_to(std::size_t count, Cover cover, bool is_disjoint,
                       const Experiment& experiment, const Run& run) {
  if (cover.size() > count) {
    const WeightedNetwork network = experiment.network_of(run);
    cover = join_until(network, cover, count, run.context);
    if (Cover moved =
            is_disjoint ? with_vertices_moved(network, cover, run.key, run.context) : Cover();
        moved.size() == count)
      cover = std::move(moved);
  }
  if (cover.size() < count)
    cover = split_until(experiment.model_of(run), std::move(cover), count, run.key, run.context);
  return connected(run.graded.graph, tagged(std::move(cover), is_disjoint ? kDisjoint : kUnseeded),
                   /*only_largest=*/true, run.context);
}

Candidate best_with_count(std::size_t count, const Experiment& experiment, Division& division) {
  std::vector<Candidate> starts = division.alternatives();
  std::erase_if(starts, [&](const Candidate& start) {
    return kMostGrowth * static_cast<double>(start.found.size()) < static_cast<double>(count);
  });
  starts.push_back(division.answer());
  std::vector<bool> are_disjoint;
  for (const Candidate& start : starts)
    are_disjoint.push_back(std::ranges::max(count_memberships(
                               start.found.members, experiment.graph().vertex_count())) <= 1);
  std::vector<Candidate> tried = experiment.find_all([&](const Run& run) {
    std::vector<TaggedCover> covers;
    covers.reserve(starts.size());
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const Candidate& start = starts[i];
      covers.push_back(brought_to(count, run.rerun ? start.reruns[*run.rerun] : start.found.members,
                                  are_disjoint[i], experiment, run));
    }
    return covers;
  });

  // The scale is given, so stability has less to say than in `score_of`.
  std::vector<std::pair<std::size_t, double>> ranks;
  for (const Candidate& candidate : tried) {
    const Verdict verdict = experiment.referee().judge(candidate, experiment.context());
    ranks.emplace_back(candidate.found.size(), verdict.evidence * verdict.stability);
  }
  return std::move(tried[std::ranges::max_element(ranks) - ranks.begin()]);
}

}  // namespace

SupportedCover with_count(std::size_t count, const Experiment& experiment, Division& division) {
  if (division.answer().found.size() == 0) return {};
  Candidate best = division.answer();
  best.found =
      connected(experiment.graph(), best.found, /*only_largest=*/true, experiment.context());
  if (best.found.size() != count) best = best_with_count(count, experiment, division);
  const Support support = experiment.referee().support_of(best, 1, experiment.context());
  return {with_overlaps(experiment, std::move(best.found)), support};
}

}  // namespace pcma
