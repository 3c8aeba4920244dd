#pragma once

#include "model/fit.hpp"

namespace pcma {

/// Merges each community into the larger one with which the objective gains most, if it gains.
Fates find_mergers(const Model& model, const Context& context);

}  // namespace pcma
