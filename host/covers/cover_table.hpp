#pragma once

#include <optional>

#include "pcma/io.hpp"
#include "tables/rows.hpp"

namespace pcma {

/// Where a table has its vertices and their communities.
struct CoverTable {
  std::uint64_t first_line = 1;
  std::size_t vertex = 0;
  std::size_t community = 1;
  std::optional<std::size_t> level = {};
  SampleRow header = {};  ///< Empty if there is none.
};

/// Nothing, if `rows` are lists and no table. `comment` is the one above them.
std::optional<CoverTable> find_cover_table(SampleRows rows, const SampleRow& comment,
                                           const ReadOptions& options, std::string_view file);

}  // namespace pcma
