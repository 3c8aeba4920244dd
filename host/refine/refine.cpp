#include "refine/refine.hpp"

#include "core/parameters.hpp"
#include "refine/losers.hpp"
#include "refine/mergers.hpp"
#include "refine/scale.hpp"
#include "refine/seeds.hpp"
#include "refine/splits.hpp"
#include "select/select.hpp"

namespace pcma {
namespace {

// Below this much blur, and twice as many uncovered ends, a ladder has nothing to add and is not
// worth its time, unless the graph has so few edges that it takes next to none.
constexpr double kLittleDoubt = 0.09;
constexpr std::uint64_t kFewEdges = 50'000;

// A step or a round that raises the gain by less than this share is the last.
constexpr double kLittleProgress = 0.03;

// While the gain is near 0, any rise is a large share of it.
constexpr int kMostSteps = 6;

/// The search for overlapping communities.
class Search {
 public:
  Search(const Graph& graph, const Tuning& tuning, const RefineMoves& moves, const Context& context)
      : fit_(Model(graph, tuning, context), context), moves_(moves), context_(context) {}

  Answer run(const Cover& seeds, std::uint32_t rounds) {
    fit_.plant(seeds);
    grow();
    for (std::uint32_t round = 1; round < rounds; ++round) {
      const double before = total_gain(model());
      const Cover groups = round == 1 && moves_.seed_partitions ? partition_seeds() : Cover();
      if (moves_.split) split();
      fit_.plant(groups);
      if (moves_.seed_triangles) fit_.plant(unexplained_triangles(model(), round, context_));
      grow();
      if (!has_progressed(before)) break;
    }
    judge();
    fit_.apply(find_chance_sets(model(), context_));
    fit_.adopt();
    return answer_of(model(), context_);
  }

  /// A partition that is a clearer answer than `answer`, if there is one.
  std::optional<Grouping> rival_of(const Answer& answer) {
    if (!moves_.choose_scale ||
        (!ladder_ && !needs_ladder(std::max(answer.blur, answer.uncovered_ends / 2))))
      return {};
    if (!ladder_) ladder_ = first_ladder(model(), answer.merit, context_);
    return clearer_partition(model(), std::move(*ladder_), answer.merit, context_);
  }

 private:
  const Model& model() const { return fit_.model(); }

  bool needs_ladder(double doubt) const {
    return doubt >= kLittleDoubt || model().graph.edge_count() < kFewEdges;
  }

  Cover partition_seeds() {
    const Answer so_far = answer_of(model(), context_);
    // With most of the graph uncovered, a ladder of the whole costs no more than one of that part.
    const bool is_mostly_uncovered = so_far.uncovered_ends > 0.5;
    if (needs_ladder(so_far.blur) || is_mostly_uncovered) {
      ladder_ = first_ladder(model(), so_far.merit, context_);
      Cover groups = seeds_from(*ladder_, context_);
      if (!groups.empty() || is_mostly_uncovered) return groups;
    }
    return seeds_among_uncovered(model(), context_);
  }

  void split() {
    const Splits splits = find_splits(model(), context_);
    fit_.apply(splits.fates);
    fit_.plant(splits.halves);
  }

  // Seeds are fragments, so they grow before they are judged.
  void grow() {
    fit_.sweep();
    fit_.come_of_age(/*only_if_it_pays=*/true);
    fit_.sweep();
    fit_.come_of_age();
    judge();
  }

  // A sweep follows the mergers, to renew the evidence that the losers are found by.
  void judge() {
    for (int step = 0; step < kMostSteps; ++step) {
      const double before = total_gain(model());
      if (moves_.merge) fit_.apply(find_mergers(model(), context_));
      fit_.sweep();
      if (!has_progressed(before)) break;
    }
    fit_.apply(find_losers(model(), context_));
  }

  bool has_progressed(double before) const {
    return total_gain(model()) > before + kLittleProgress * std::abs(before);
  }

  Fit fit_;
  RefineMoves moves_;
  const Context& context_;
  std::optional<Ladder> ladder_;
};

/// The groups, and with them each vertex that is more linked to one than its own group is.
Answer with_overlaps(const Graph& graph, const Grouping& groups, const Tuning& tuning,
                     const Context& context) {
  Model model(graph, tuning, context);
  model.background = background_between(graph, groups, context);
  model.places_everyone = true;
  Fit fit(std::move(model), context);
  fit.plant(as_cover(groups, context));
  fit.come_of_age();
  fit.sweep();
  fit.sweep();
  fit.apply(find_loose_sets(fit.model(), context));
  return answer_of(fit.model(), context);
}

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

}  // namespace

// The ladders take most: two quotient graphs at a time, and the groups of each rung.
std::uint64_t most_refining_bytes(const Graph& graph, std::uint64_t partial_members) {
  const std::uint64_t rungs = std::bit_width(graph.vertex_count());
  return 32 * graph.edge_count() + (160 + 8 * rungs) * graph.vertex_count() + 8 * partial_members;
}

Communities refine_with(const Graph& graph, const Communities& seeds, const RefineOptions& options,
                        const Tuning& tuning, const RefineMoves& moves, const Context& context) {
  if (options.passes == 0) return seeds;
  if (graph.edge_count() == 0) return {};
  const Context refining = during(context, "refining");
  std::optional<Search> search(std::in_place, graph, tuning, moves, refining);
  const auto origins = distinct_seeds(seeds, graph.vertex_count(), refining);
  Answer answer = search->run(pick(seeds.members, origins, refining), options.passes);
  for (CommunityId& id : answer.ids) id = id < origins.size() ? origins[id] : seeds.size();
  const std::optional<Grouping> rival = search->rival_of(answer);
  search.reset();
  // These two did not grow from the seeds, so they take no ids along.
  if (rival) answer = {with_overlaps(graph, *rival, tuning, refining).members, {}};
  if (answer.members.empty()) answer = {lone_dense_set(graph, refining), {}};
  add_separate_cliques(graph, answer.members, refining);
  return select(graph, with_evidence(std::move(answer.members), answer.ids, seeds, refining), {},
                refining);
}

Communities refine(const Graph& graph, const Communities& seeds, const RefineOptions& options,
                   const Context& context) {
  validate(options);
  check_communities(graph, seeds, during(context, "refining"));
  return refine_with(graph, seeds, options, {}, {}, context);
}

std::vector<Parameter> parameters_of(RefineOptions& options) {
  return {
      {"refine_passes", &options.passes,
       "Rounds of seeding and fitting to the graph; 0 is no refinement", 0, 100},
  };
}

}  // namespace pcma
