#include "scale/levels.hpp"

#include "core/advice.hpp"

namespace pcma {
namespace {

// Of the answer. A large network has so many fine scales that they would crowd out the coarse.
constexpr std::size_t kMostOnOneSide = 5;

bool are_distinct(const Entry& a, const Entry& b, const Tuning& tuning) {
  const auto [fewer, more] = std::minmax({a.candidate->found.size(), b.candidate->found.size()});
  return static_cast<double>(more) >= tuning.level_ratio * static_cast<double>(fewer);
}

}  // namespace

std::vector<Entry> choose_levels(const Candidate& answer, std::span<const Candidate> others,
                                 const Referee& referee, const Tuning& tuning,
                                 const Context& context) {
  // The best go first, so that the true levels are there when the others are tried.
  std::vector<Entry> entries;
  for (const Candidate& other : others) entries.push_back({&other, referee.judge(other, context)});
  std::ranges::stable_sort(entries, std::greater{},
                           [&](const Entry& entry) { return score_of(entry.verdict, tuning); });

  std::vector<Entry> levels = {{&answer, referee.judge(answer, context)}};
  const double least_for_runner_up =
      tuning.runner_up_share * score_of(levels.front().verdict, tuning);
  std::size_t finer_levels = 0;
  std::size_t coarser_levels = 0;
  for (const Entry& entry : entries) {
    if (levels.size() == kMostLevels) break;
    if (!std::ranges::all_of(
            levels, [&](const Entry& level) { return are_distinct(level, entry, tuning); }))
      continue;
    const auto place = std::ranges::find_if(levels, [&](const Entry& level) {
      return level.candidate->found.size() < entry.candidate->found.size();
    });
    std::size_t& on_its_side =
        entry.candidate->found.size() > answer.found.size() ? finer_levels : coarser_levels;
    if (on_its_side == kMostOnOneSide) continue;
    const Entry* const finer = place == levels.begin() ? nullptr : &*std::prev(place);
    const Entry* const coarser = place == levels.end() ? nullptr : &*place;
    // What lies among clear levels scores well, but only by repeating them.
    const auto is_clear = [&](const Entry* level) {
      return level == nullptr || level->verdict.stability >= tuning.clear_stability;
    };
    const bool is_among_clear = levels.size() > 1 && is_clear(finer) && is_clear(coarser);
    const bool is_runner_up =
        score_of(entry.verdict, tuning) >= least_for_runner_up && !is_among_clear;
    const auto says_something_new = [&] {
      return is_significant(
          referee.judge_between(finer != nullptr ? finer->candidate : nullptr, *entry.candidate,
                                coarser != nullptr ? coarser->candidate : nullptr, context),
          tuning);
    };
    if (is_runner_up ||
        (entry.verdict.stability >= tuning.least_stability && says_something_new())) {
      levels.insert(place, entry);
      ++on_its_side;
    }
  }
  return levels;
}

std::string advice_on(std::span<const Entry> entries, const Entry& best, const PartFacts& facts,
                      const Tuning& tuning) {
  // Another seed could tip the choice.
  constexpr double kNearlyAsGood = 0.85;
  const Verdict& chosen = best.verdict;
  const auto rival = std::ranges::find_if(entries, [&](const Entry& entry) {
    return are_distinct(entry, best, tuning) &&
           score_of(entry.verdict, tuning, facts.has_even_degrees) >=
               kNearlyAsGood * score_of(chosen, tuning, facts.has_even_degrees);
  });
  if (is_arbitrary(chosen, facts, tuning) ||
      (rival != entries.end() && chosen.stability < tuning.good_stability))
    return advice(
        "no scale stands out, and other borders would do about as well; see `all_levels`, or set "
        "`communities`");
  if (rival == entries.end()) return {};
  return advice(
      "a {} level is nearly as good; see `all_levels`, and choose with `level`",
      rival->candidate->found.size() > best.candidate->found.size() ? "finer" : "coarser");
}

}  // namespace pcma
