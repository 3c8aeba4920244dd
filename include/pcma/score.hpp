#pragma once

#include <cstdint>

#include "pcma/context.hpp"
#include "pcma/cover.hpp"

namespace pcma {

/// How well two covers agree. Each measure is symmetric, and 1 for equal covers.
struct Scores {
  double nmi_lfk = 0;  ///< Normalised mutual information of Lancichinetti, Fortunato and Kertész.
  double nmi_max = 0;  ///< That of McDaid, Greene and Hurley, normalised by the larger entropy.
  double omega = 0;    ///< The Omega index of Collins and Dent.
  double f1 = 0;       ///< The harmonic mean of the two mean best-match Jaccard indices.
};

struct ScoreOptions {
  /// The size of the universe. 0 takes the vertices that are in either cover.
  std::uint64_t vertex_count = 0;
};

PCMA_API Scores score(const Cover& found, const Cover& truth, const ScoreOptions& options = {},
                      const Context& context = {});

/// The same, matching vertices by label.
PCMA_API Scores score(const LabelledCover& found, const LabelledCover& truth,
                      const ScoreOptions& options = {}, const Context& context = {});

}  // namespace pcma
