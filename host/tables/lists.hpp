#pragma once

#include <optional>

#include "tables/rows.hpp"

// A cell that lists several vertices would pass for one vertex with a long name.

namespace pcma {

/// The first column of a cover's table that surely has such cells: its name says so, or another
/// column has their lengths. The first of `rows` may be a header.
std::optional<std::size_t> column_of_members(SampleRows rows);

/// Whether each of `rows` looks like a name, a cell of members, and perhaps more about them.
bool may_list_members(SampleRows rows);

/// Whether the cells of `column` list the neighbours of those in `other`.
bool lists_neighbours(std::size_t column, std::size_t other, SampleRows body);

}  // namespace pcma
