#pragma once

#include "refine/refine.hpp"
#include "refine/scale.hpp"

namespace pcma {

/// What every part of the refinement works with.
struct Setting {
  Graph graph;
  Grades grades;
  Tuning tuning;
  RefineMoves moves;
  RefineBackend* backend;
};

struct Findings {
  Answer overlapping;  ///< An id is the place of a seed, or past them all.
  std::optional<Rivals> rivals;
  std::optional<Partition> clearer;  ///< A partition that is a better answer, if there is one.
  bool had_doubt = false;            ///< Whether that was even looked for.
};

/// Grows `seeds` into overlapping communities in up to `rounds` rounds, and holds them against the
/// partitions where there is doubt. With `wants_rivals` the result has those in any case.
Findings search(const Setting& setting, const Cover& seeds, std::uint32_t rounds, bool wants_rivals,
                const Context& context);

}  // namespace pcma
