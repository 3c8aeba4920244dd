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

}  // namespace pcma
