#pragma once

#include "scale/choice.hpp"

namespace pcma {

/// More would be too alike to tell apart.
inline constexpr std::size_t kMostLevels = 8;

/// From fine to coarse: `answer`, its runners-up, and those of `others` that say something new.
///
/// A level says something new if it has evidence within the communities of the next coarser one, on
/// the held-out edges that the next finer one does not predict.
std::vector<const Candidate*> choose_levels(const Candidate& answer,
                                            std::span<const Candidate> others,
                                            const Referee& referee, const Tuning& tuning,
                                            const Context& context);

/// What to tell a user if `best` does not stand out on its `shortlist`, and else nothing.
std::string advice_on(std::span<const Judged> shortlist, const Judged& best, const PartFacts& facts,
                      const Tuning& tuning);

}  // namespace pcma
