#include "refine/refine.hpp"

#include "core/parameters.hpp"
#include "core/text.hpp"
#include "graph/cover.hpp"
#include "refine/borders.hpp"
#include "refine/count.hpp"
#include "refine/levels.hpp"
#include "refine/search.hpp"
#include "refine/seeds.hpp"
#include "refine/splits.hpp"
#include "select/select.hpp"

namespace pcma {
namespace {

// An answer with this share of the best one's merit could have won under another seed.
constexpr double kRunnerUp = 0.5;

// Overlapping communities are joined or cut to reach a count within this factor of their own.
constexpr double kNearCount = 1.5;

/// `members`, each with the evidence of its seed if `origins` names one.
Communities with_evidence(Cover members, std::span<const CommunityId> origins,
                          const Communities& seeds, const Context& context) {
  const std::size_t count = members.size();
  auto scores = shaped_like<std::uint32_t>(members);
  Communities found{std::move(members), std::move(scores), std::vector<std::uint32_t>(count),
                    std::vector<double>(count)};
  for_each_index(context, count, [&](std::size_t i) {
    std::ranges::fill(found.scores[i], 0);
    if (i >= origins.size() || origins[i] >= seeds.size()) return;
    const CommunityId seed = origins[i];
    found.partial_counts[i] = seeds.partial_counts[seed];
    found.cohesion[i] = seeds.cohesion[seed];
    copy_scores(seeds.members[seed], seeds.scores[seed], found.members[i], found.scores[i]);
  });
  return found;
}

/// The answers that can be made from one search.
class Refinement {
 public:
  Refinement(Setting setting, const Communities& seeds, const RefineOptions& options,
             bool wants_rivals, const Context& context)
      : setting_(std::move(setting)), seeds_(seeds), context_(context) {
    const auto origins = distinct_seeds(seeds, setting_.graph.vertex_count(), context);
    found_ = search(setting_, pick(seeds.members, origins, context), options.passes, wants_rivals,
                    context);
    for (CommunityId& id : found_.overlapping.ids)
      id = id < origins.size() ? origins[id] : seeds.size();
  }

  /// The level with the best evidence.
  Communities best() const {
    return found_.clearer ? level_of(found_.clearer->groups, false) : overlapping();
  }

  Hierarchy levels();
  Communities of_count(std::size_t count);

 private:
  Communities overlapping() const {
    return finished(found_.overlapping.members, found_.overlapping.ids);
  }

  Communities finished(Cover members, std::span<const CommunityId> origins = {}) const {
    if (members.empty()) members = lone_dense_set(setting_.graph, context_);
    add_separate_cliques(setting_.graph, members, context_);
    return rated(std::move(members), origins);
  }

  Communities rated(Cover members, std::span<const CommunityId> origins = {}) const {
    return select(setting_.graph, with_evidence(std::move(members), origins, seeds_, context_), {},
                  context_);
  }

  Communities level_of(const Grouping& groups, bool is_coarse) const;
  Cover with_all_groups(const Grouping& groups) const {
    return with_overlaps(found_.rivals->graph(), groups, /*keeps_all=*/true, context_);
  }

  Setting setting_;
  const Communities& seeds_;
  const Context& context_;
  Findings found_;
};

Hierarchy Refinement::levels() {
  Communities chosen = best();
  const std::size_t chosen_count = chosen.size();
  if (chosen_count == 0) return {};
  const Answer& answer = found_.overlapping;
  const auto communities_of = transpose(context_, answer.members, setting_.graph.vertex_count());
  const Grouping main =
      main_communities(setting_.graph, communities_of, answer.members.size(), context_);
  std::vector<Scale> scales = {
      {&main, found_.clearer ? answer.members.size() : chosen_count, &communities_of}};
  for (const Partition* rung : found_.rivals->climb_all()) {
    if (rung->gain > 0) scales.push_back({&rung->groups, rung->count});
  }

  // The best overlapping answer and the best partition are both levels, unless one is far behind.
  auto partition = found_.clearer;
  if (!partition && found_.had_doubt)
    partition = found_.rivals->clearer_than(kRunnerUp * answer.merit);
  const Scale best_partition = partition ? Scale{&partition->groups, partition->count} : Scale{};
  const Scale& winner = found_.clearer ? best_partition : scales.front();
  const Scale& loser = found_.clearer ? scales.front() : best_partition;
  const bool is_close = partition && answer.merit > kRunnerUp * partition->merit;

  std::vector<Communities> levels;
  std::uint32_t place = 0;
  for (const Scale* scale : supported_scales(found_.rivals->graph(), scales, winner,
                                             is_close ? &loser : nullptr, context_)) {
    if (scale == &winner) {
      levels.push_back(std::exchange(chosen, {}));
      place = levels.size();
      continue;
    }
    Communities level =
        scale->communities_of != nullptr ? overlapping() : level_of(*scale->groups, place != 0);
    // Overlaps can change a count a little, and the counts must still fall.
    if (level.size() > (place == 0 ? chosen_count : 1) &&
        (levels.empty() || level.size() < levels.back().size()))
      levels.push_back(std::move(level));
  }
  return make_hierarchy(std::move(levels), place, context_);
}

Communities Refinement::level_of(const Grouping& groups, bool is_coarse) const {
  Cover cover = with_overlaps(found_.rivals->graph(), groups, /*keeps_all=*/false, context_);
  return is_coarse ? rated(of_its_own_scale(cover, context_)) : finished(std::move(cover));
}

Communities Refinement::of_count(std::size_t count) {
  Communities chosen = best();
  if (chosen.size() == 0 || chosen.size() == count) return chosen;
  Rivals& rivals = *found_.rivals;
  const auto rungs = rivals.climb_all();
  const auto distance = [&](std::size_t other) {
    return std::abs(std::log(static_cast<double>(other) / static_cast<double>(count)));
  };
  const std::size_t nearest =
      std::ranges::min_element(rungs, {},
                               [&](const Partition* rung) { return distance(rung->count); }) -
      rungs.begin();

  Cover cover = found_.clearer ? overlapping().members : std::move(chosen.members);
  const auto is_near = [&](std::size_t other) { return distance(other) <= std::log(kNearCount); };
  const bool are_partitions_clearer =
      found_.clearer &&
      (is_near(found_.clearer->count) || rivals.merit_at(nearest) > found_.overlapping.merit);
  if (are_partitions_clearer || !is_near(cover.size())) {
    if (const auto partition = partition_into(count, rivals, setting_.tuning, context_))
      return rated(with_all_groups(partition->groups));
    if (rungs.front()->count > cover.size()) cover = with_all_groups(rungs.front()->groups);
  }
  if (cover.size() > count) return rated(join_until(rivals.graph(), cover, count, context_));
  const Model model(setting_.graph, setting_.tuning, context_, setting_.grades);
  return rated(split_until(model, std::move(cover), count, context_));
}

}  // namespace

// The ladders take most: two quotient graphs at a time, and the groups of each rung.
std::uint64_t most_refining_bytes(const Graph& graph, std::uint64_t partial_members) {
  const std::uint64_t rungs = std::bit_width(graph.vertex_count());
  return (graph.is_weighted() ? 64 : 32) * graph.edge_count() +
         (160 + 8 * rungs) * graph.vertex_count() + 8 * partial_members;
}

void check_refining(const Graph& graph, const RefineOptions& options, bool all_levels) {
  validate(options);
  const bool has_levels = all_levels || options.level != 0;
  if (options.passes == 0 && (has_levels || options.communities != 0)) {
    fail(Fault::usage,
         "{} needs the refinement, which the paper's presets and `refine_passes` 0 leave out",
         mention(options.communities != 0 ? "communities"
                 : all_levels             ? "all_levels"
                                          : "level"));
  }
  if (has_levels && options.communities != 0)
    fail(Fault::usage, "`communities` sets the scale itself, so it takes no {}",
         mention(all_levels ? "all_levels" : "level"));
  if (options.passes == 0 && graph.is_weighted()) {
    fail(Fault::usage,
         "the paper's method counts links and has no place for weights; drop `weighted`, or take "
         "the default `preset` with its refinement");
  }
}

Refined refine_with(const Graph& graph, const Communities& seeds, const RefineOptions& options,
                    bool all_levels, const Tuning& tuning, const RefineMoves& moves,
                    const Context& context, RefineBackend& backend) {
  if (options.passes == 0) return {seeds, {}};
  if (graph.edge_count() == 0) return {};
  const Context refining = during(context, "refining");
  const bool has_levels = all_levels || options.level != 0;
  Refinement refinement({graph, Grades(graph, refining), tuning, moves, &backend}, seeds, options,
                        has_levels || options.communities != 0, refining);
  if (!has_levels)
    return {options.communities == 0 ? refinement.best() : refinement.of_count(options.communities),
            {}};

  Hierarchy hierarchy = refinement.levels();
  if (hierarchy.levels.empty()) return {};
  if (options.level > hierarchy.levels.size()) {
    fail(Fault::usage, "there is no `level` {}: the graph supports {}", options.level,
         counted(hierarchy.levels.size(), "level"));
  }
  if (options.level != 0) hierarchy.chosen = options.level;
  return {hierarchy.levels[hierarchy.chosen - 1].communities, std::move(hierarchy)};
}

std::vector<Parameter> parameters_of(RefineOptions& options) {
  return {
      {"refine_passes", &options.passes,
       "Rounds of seeding and fitting to the graph; 0 is no refinement", 0, 100},
      {"level", &options.level,
       "The level to give, with 1 the finest; 0 takes that with the best evidence", 0, kMostLevels},
      {"communities", &options.communities,
       "Give so many communities; 0 leaves it to the evidence"},
  };
}

}  // namespace pcma
