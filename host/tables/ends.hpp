#pragma once

#include <optional>

#include "tables/columns.hpp"

namespace pcma {

inline constexpr Ends kFirstTwo = {0, 1};

/// Ends are sought among so many columns, unless the header names them.
inline constexpr std::size_t kMostWeighedColumns = 12;

struct EndsVerdict {
  Ends ends = kFirstTwo;
  std::optional<Ends> rival = {};  ///< A reading that is about as likely.
};

/// Whether four columns are two labels, each cut in two at a space.
bool has_halved_labels(const Columns& columns);

/// Scores each pair of columns as the ends of the edges. `header` may be empty.
EndsVerdict weigh_ends(const Columns& columns, const SampleRow& header);

}  // namespace pcma
