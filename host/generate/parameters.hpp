#pragma once

#include "core/parameters.hpp"
#include "graph/labels.hpp"
#include "pcma/generate.hpp"

namespace pcma {

template <class Visit>
void for_each_parameter(OptionsOf<PlantedOptions> auto& options, Visit visit) {
  visit(Parameter{"vertices", "n: vertices", 1, kMaxVertices}, options.vertices);
  visit(Parameter{"background-degree", "<k>: mean degree of the random graph underneath"},
        options.background_degree);
  visit(Parameter{"community-size", "<s>: mean size of a community", 1}, options.community_size);
  visit(Parameter{"memberships", "<c>: mean number of communities of a vertex", 0, 1000},
        options.memberships);
  visit(Parameter{"density", "p: chance that two members are linked", 0, 1}, options.density);
  visit(Parameter{"seed", "Keys the random choices"}, options.seed);
}

template <class Visit>
void for_each_parameter(OptionsOf<LfrOptions> auto& options, Visit visit) {
  visit(Parameter{"vertices", "n: vertices", 2, kMaxVertices}, options.vertices);
  visit(Parameter{"mean-degree", "<k>: mean degree", 1}, options.mean_degree);
  visit(Parameter{"max-degree", "k_max: largest degree", 1}, options.max_degree);
  visit(Parameter{"mixing", "mu: share of a vertex's links that leave its communities", 0, 1},
        options.mixing);
  visit(Parameter{"degree-exponent", "tau_1: exponent of the degrees", 0, 10},
        options.degree_exponent);
  visit(Parameter{"size-exponent", "tau_2: exponent of the community sizes", 0, 10},
        options.size_exponent);
  visit(Parameter{"min-size", "c_min: smallest community", 1}, options.min_size);
  visit(Parameter{"max-size", "c_max: largest community", 1}, options.max_size);
  visit(Parameter{"overlapping", "Share of vertices in several communities", 0, 1},
        options.overlapping);
  visit(Parameter{"memberships", "Communities of each overlapping vertex", 1, 1000},
        options.memberships);
  visit(Parameter{"seed", "Keys the random choices"}, options.seed);
}

}  // namespace pcma
