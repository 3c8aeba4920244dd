#include "scale/levels.hpp"

#include "core/advice.hpp"

namespace pcma {
namespace {

// Of the answer. A network may have so many fine scales that they would crowd out the coarse.
constexpr std::ptrdiff_t kMostOnOneSide = 5;

bool are_distinct(const Judged& a, const Judged& b, const Tuning& tuning) {
  const auto [fewer, more] = std::minmax({a.candidate->found.size(), b.candidate->found.size()});
  return static_cast<double>(more) >= tuning.level_ratio * static_cast<double>(fewer);
}

}  // namespace

std::vector<const Candidate*> choose_levels(const Candidate& answer,
                                            std::span<const Candidate> others,
                                            const Referee& referee, const Tuning& tuning,
                                            const Context& context) {
  if (others.empty()) return {&answer};

  // The best go first, so that the true levels are there when the others are tried.
  const auto score = [&](const Judged& judged) { return score_of(judged.verdict, tuning); };
  std::vector<Judged> ranked;
  for (const Candidate& other : others) ranked.push_back({&other, referee.judge(other, context)});
  std::ranges::stable_sort(ranked, std::greater{}, score);

  std::vector<Judged> levels = {{&answer, referee.judge(answer, context)}};
  const double least_for_runner_up = tuning.runner_up_share * score(levels.front());
  for (const Judged& next : ranked) {
    const auto is_distinct = [&](const Judged& level) { return are_distinct(level, next, tuning); };
    if (levels.size() == kMostLevels || !std::ranges::all_of(levels, is_distinct)) continue;
    const auto place = std::ranges::find_if(levels, [&](const Judged& level) {
      return level.candidate->found.size() < next.candidate->found.size();
    });
    const auto answers_place = std::ranges::find(levels, &answer, &Judged::candidate);
    const auto on_its_side =
        place <= answers_place ? answers_place - levels.begin() : levels.end() - answers_place - 1;
    if (on_its_side == kMostOnOneSide) continue;
    const Judged* const finer = place == levels.begin() ? nullptr : &*std::prev(place);
    const Judged* const coarser = place == levels.end() ? nullptr : &*place;

    // What lies among clear levels scores well, but only by repeating them.
    const auto is_clear_or_absent = [&](const Judged* level) {
      return level == nullptr || is_clear(level->verdict, tuning);
    };
    const bool is_among_clear =
        levels.size() > 1 && is_clear_or_absent(finer) && is_clear_or_absent(coarser);
    const bool is_runner_up = score(next) >= least_for_runner_up && !is_among_clear;
    const auto says_something_new = [&] {
      return is_significant(
          referee.judge_between(finer != nullptr ? finer->candidate : nullptr, *next.candidate,
                                coarser != nullptr ? coarser->candidate : nullptr, context),
          tuning);
    };
    if (is_runner_up || (!is_arbitrary(next.verdict, {}, tuning) && says_something_new()))
      levels.insert(place, next);
  }
  std::vector<const Candidate*> chosen(levels.size());
  std::ranges::transform(levels, chosen.begin(), &Judged::candidate);
  return chosen;
}

std::string advice_on(std::span<const Judged> shortlist, const Judged& best, const PartFacts& facts,
                      const Tuning& tuning) {
  // Another seed could tip the choice.
  constexpr double kNearlyAsGood = 0.85;
  const Verdict& chosen = best.verdict;
  const auto rival = std::ranges::find_if(shortlist, [&](const Judged& judged) {
    return are_distinct(judged, best, tuning) &&
           score_of(judged.verdict, tuning) >= kNearlyAsGood * score_of(chosen, tuning);
  });
  if (is_arbitrary(chosen, facts, tuning) ||
      (rival != shortlist.end() && chosen.stability < tuning.good_stability))
    return advice(
        "no scale stands out, and other borders would do about as well; see `all_levels`, or set "
        "`communities`");
  if (rival == shortlist.end()) return {};
  return advice(
      "a {} level is nearly as good; see `all_levels`, and choose with `level`",
      rival->candidate->found.size() > best.candidate->found.size() ? "finer" : "coarser");
}

}  // namespace pcma
