#pragma once

#include "refine/divide.hpp"
#include "refine/stack.hpp"

namespace pcma {

/// The candidates of `division` are joined or cut to `count` communities, and the referee takes the
/// best. It has fewer if none can be cut, and none if the answer has none.
SupportedCover with_count(std::size_t count, const Experiment& experiment, Division& division);

}  // namespace pcma
