#pragma once

#include "pcma/cover.hpp"

namespace pcma {

/// Throws unless every row ascends and stays below `vertex_count`. Returns the highest vertex + 1.
std::size_t check_cover(const Cover& cover, std::size_t vertex_count, const Context& context);

/// How many communities each vertex is in.
std::vector<std::uint32_t> count_memberships(const Cover& cover, std::size_t vertex_count);

/// Sorts `members`, drops its repeats, and adds it to `cover`.
void add_community(std::vector<VertexId>& members, Cover& cover);

}  // namespace pcma
