#include "refine/search.hpp"

#include "refine/losers.hpp"
#include "refine/mergers.hpp"
#include "refine/seeds.hpp"
#include "refine/splits.hpp"

namespace pcma {
namespace {

// Below this much blur, and twice as many uncovered ends, a ladder has nothing to add and is not
// worth its time, unless the graph has so few edges that it takes next to none.
constexpr double kLittleDoubt = 0.09;
constexpr std::uint64_t kFewEdges = 50'000;

// A step or a round that raises the gain by less than this share is the last.
constexpr double kLittleProgress = 0.04;

// New seeds gain far less the second time, so the first time they must gain this much.
constexpr double kMuchProgress = 0.15;

// With less than this share of the links unexplained, new seeds come in one round at most. If the
// communities blur into each other, seeds would mostly cut them anew, and wait until splits have
// gained.
constexpr double kMuchUnexplained = 0.2;
constexpr double kSomeBlur = 0.05;

// Splits are worth a round if they promise this share of the gain. In real networks a third of the
// communities can be cut for a slight gain, and most halves then merge again.
constexpr double kLittlePromise = 0.025;

// Seeds with less than this share of the vertices hardly change which links are unexplained.
constexpr double kFewVertices = 0.01;

// While the gain is near 0, any rise is a large share of it.
constexpr int kMostSteps = 6;

/// The search for overlapping communities.
class Search {
 public:
  Search(const Setting& setting, const Context& context)
      : fit_(Model(setting.graph, setting.tuning, context, setting.grades), context,
             *setting.backend),
        backend_(*setting.backend),
        moves_(setting.moves),
        context_(context) {}

  Answer run(const Cover& seeds, std::uint32_t rounds) {
    fit_.plant(seeds);
    grow();
    for (std::uint32_t round = 1; round < rounds; ++round) {
      const double before = total_gain(model());
      if (!reseed(round)) break;
      grow();
      if (moves_.widen) widen();
      if (!has_progressed(before, has_reseeded_ && !is_small() ? kMuchProgress : kLittleProgress))
        break;
    }
    // The losers' members decide again. Pieces of later seeds may have to merge yet.
    has_reseeded_ ? judge() : fit_.sweep();
    fit_.apply(find_chance_sets(model(), context_));
    fit_.adopt();
    return answer_of(fit_, context_);
  }

  /// The rivals of `answer`, if they are wanted or there is doubt enough to be worth their time.
  std::optional<Rivals> rivals_of(const Answer& answer, bool is_wanted) && {
    if (!rivals_ && has_doubt(answer)) rivals_.emplace(model(), answer.merit, backend_, context_);
    if (!rivals_ && is_wanted) rivals_.emplace(model(), std::nullopt, backend_, context_);
    return std::move(rivals_);
  }

  bool has_doubt(const Answer& answer) const {
    return rivals_ || needs_ladder(std::max(answer.blur, answer.uncovered_ends / 2));
  }

 private:
  const Model& model() const { return fit_.model(); }

  bool is_small() const { return model().graph.edge_count() < kEdgesForThrift; }

  bool needs_ladder(double doubt) const {
    return doubt >= kLittleDoubt || model().graph.edge_count() < kFewEdges;
  }

  /// Returns false, and changes nothing, if another round would not be worth its time.
  bool reseed(std::uint32_t round) {
    bool takes_seeds = is_much_unexplained() || (round > 1 && !has_reseeded_);
    Cover groups;
    std::optional<Graph> rest;
    if (round == 1) {
      const Answer so_far = answer_of(fit_, context_);
      takes_seeds |= so_far.blur < kSomeBlur;
      if (!takes_seeds && promise_of_splits(model(), so_far.members, context_) <
                              kLittlePromise * total_gain(model()))
        return false;
      if (takes_seeds && moves_.seed_partitions) groups = partition_seeds(so_far);
      if (!is_small() && !groups.empty()) {
        rest = fit_.unexplained_links();
        groups = adding_something(model(), *rest, groups, context_);
      }
    }
    has_reseeded_ |= takes_seeds;
    if (moves_.split) split();
    fit_.plant(groups);
    if (!takes_seeds || !moves_.seed_triangles) return true;
    // A few groups explain too little to be worth a second look at every link.
    if (!rest || groups.values().size() > kFewVertices * model().vertices) {
      rest.reset();
      rest = fit_.unexplained_links();
    }
    fit_.plant(short_cycles(model(), *rest, round, context_));
    return true;
  }

  Cover partition_seeds(const Answer& so_far) {
    // With most of the graph uncovered, a ladder of the whole costs no more than one of that part.
    const bool is_mostly_uncovered = so_far.uncovered_ends > 0.5;
    if (needs_ladder(so_far.blur) || is_mostly_uncovered) {
      rivals_.emplace(model(), so_far.merit, backend_, context_);
      Cover groups = seeds_from(rivals_->ladders().front(), context_);
      if (!groups.empty() || is_mostly_uncovered) return groups;
    }
    return seeds_among_uncovered(model(), backend_, context_);
  }

  bool is_much_unexplained() const {
    return is_small() || unexplained_share(model(), context_) > kMuchUnexplained;
  }

  void widen() {
    if (!has_sparse_communities(model()) || !is_much_unexplained()) return;
    const Cover wider = widened(model(), fit_.unexplained_links(), context_);
    if (wider.empty()) return;
    fit_.plant(wider);
    grow();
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
      if (!has_progressed(before, kLittleProgress)) break;
    }
    fit_.apply(find_losers(model(), context_));
  }

  bool has_progressed(double before, double share) const {
    return total_gain(model()) > before + share * std::abs(before);
  }

  Fit fit_;
  RefineBackend& backend_;
  RefineMoves moves_;
  const Context& context_;
  std::optional<Rivals> rivals_;
  bool has_reseeded_ = false;
};

}  // namespace

Findings search(const Setting& setting, const Cover& seeds, std::uint32_t rounds, bool wants_rivals,
                const Context& context) {
  std::optional<Search> search(std::in_place, setting, context);
  Findings found{search->run(seeds, rounds), {}, {}};
  found.had_doubt = setting.moves.choose_scale && search->has_doubt(found.overlapping);
  found.rivals = std::move(*search).rivals_of(found.overlapping, wants_rivals);
  search.reset();
  if (found.had_doubt && found.rivals)
    found.clearer = found.rivals->clearer_than(found.overlapping.merit);
  return found;
}

}  // namespace pcma
