#include "pcma/parameters.hpp"

#include "ego/rules.hpp"

namespace pcma {

std::vector<Parameter> parameters_of(EgoOptions& options) {
  return {
      {"ego_communities", &options.communities,
       "K: communities sought in each ego network; 0 takes min(3 + k/10, 20)", 0, kMaxColours},
      {"max_ego_communities", &options.max_communities, "The 20 of that rule", 1, kMaxColours},
      {"restarts", &options.restarts, "r: random starts of the EM; the likeliest is kept", 1,
       10'000},
      {"min_belonging", &options.min_belonging,
       "b: belonging coefficient that a member must exceed", 0, 1},
      {"max_overlap", &options.max_overlap,
       "m: partial communities of one ego merge above this overlap", 0, 1},
      {"min_density", &options.min_density,
       "c: drop partial communities that are sparser than this", 0, 1},
      {"min_degree", &options.min_degree, "d: skip egos of lower degree"},
      {"max_iterations", &options.max_iterations, "Most iterations of the EM", 1, 100'000},
      {"tolerance", &options.tolerance,
       "The EM stops when no vertex moves more edge ends than this", 0, 1e6},
      {"seed", &options.seed, "Keys the random starts"},
      {"max_degree", &options.max_degree,
       "Leave vertices of higher degree out of ego networks; 0 is no limit"},
      {"max_work", &options.max_work,
       "Sample ego networks that could have more edge ends; 0 is no limit"},
  };
}

}  // namespace pcma
