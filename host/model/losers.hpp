#pragma once

#include "model/fit.hpp"

namespace pcma {

/// Drops the communities that do not pay for their naming, given all the others.
Fates find_losers(const Model& model, const Context& context);

}  // namespace pcma
