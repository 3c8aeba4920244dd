#pragma once

#include "tables/columns.hpp"

namespace pcma {

/// Throws if the columns that look most like the ends still make no edges: they are a name and its
/// own id, one has both ends, or one has lists. `header` may be empty.
void refuse_false_ends(SampleRows body, const SampleRow& header, Ends ends, std::string_view file);

/// The flag for reading the table by `ends`, and what it would make of `row`.
std::string offer_ends(Ends ends, const SampleRow& row, const SampleRow& header);

}  // namespace pcma
