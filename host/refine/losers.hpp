#pragma once

#include "refine/fit.hpp"

namespace pcma {

/// Drops the communities that do not pay for their naming, given all the others.
Fates find_losers(const Model& model, const Context& context);

/// Drops those that would not pay as the only community of a random graph either. Communities that
/// were fitted to noise together can each seem to pay, given the rest.
Fates find_chance_sets(const Model& model, const Context& context);

}  // namespace pcma
