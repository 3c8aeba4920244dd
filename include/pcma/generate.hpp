#pragma once

#include <cstdint>

#include "pcma/context.hpp"
#include "pcma/cover.hpp"
#include "pcma/graph.hpp"

namespace pcma {

struct Benchmark {
  Graph graph;
  Cover truth;
};

/// The paper's simple benchmark, with its defaults.
struct PlantedOptions {
  std::uint32_t vertices = 10'000;  ///< n
  double background_degree = 20;    ///< ⟨k⟩: the mean degree of the random graph underneath.
  double community_size = 40;       ///< ⟨s⟩: the mean of the Poisson-distributed sizes.
  double memberships = 3;           ///< ⟨c⟩: the mean number of communities of a vertex.
  double density = 0.3;             ///< p: the chance that two members are linked.
  std::uint64_t seed = 1;
};

/// Plants n·⟨c⟩/⟨s⟩ random communities in a random graph, in time linear in the edges.
PCMA_API Benchmark generate_planted(const PlantedOptions& options = {},
                                    const Context& context = {});

}  // namespace pcma
