#pragma once

#include "pcma/cover.hpp"
#include "refine/louvain.hpp"

namespace pcma {

/// The groups of three or more, with their overlaps. A vertex joins another group too, if it is so
/// much more linked to that than the rest of its own group is that this pays for naming it.
///
/// With `keeps_all`, a group stays even if it is no denser inside than toward the rest.
Cover with_overlaps(const WeighedGraph& graph, const Grouping& groups, bool keeps_all,
                    const Context& context);

}  // namespace pcma
