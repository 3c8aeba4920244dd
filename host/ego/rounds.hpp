#pragma once

#include <functional>

#include "pcma/steps.hpp"

// Seeds need far fewer views of a community than the paper's thresholds do. So egos are taken in
// rounds, and one that earlier rounds have seen enough of is passed over.

namespace pcma {

/// The partial communities of some egos, which ascend.
using SolveEgos = std::function<PartialCommunities(std::span<const VertexId>, const Context&)>;

/// Those of the egos that the rounds take, in the order of the egos.
PartialCommunities partials_in_rounds(const Graph& graph, const SolveEgos& solve,
                                      std::uint64_t seed, const Context& context);

/// The same result, picked from the partial communities of all egos.
PartialCommunities thin_out(const Graph& graph, const PartialCommunities& all, std::uint64_t seed,
                            const Context& context);

}  // namespace pcma
