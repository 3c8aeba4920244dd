#pragma once

#include <optional>

#include "tables/columns.hpp"

namespace pcma {

/// Whether the numbers of a column say when or which, and not how much. `header` may be empty.
bool holds_times_or_ids(std::size_t column, SampleRows body, const SampleRow& header);

/// One that is named as weights are, or else the numbers after the ends, or else a count.
std::optional<std::size_t> find_weights(SampleRows body, const SampleRow& header, Ends ends);

}  // namespace pcma
