#pragma once

#include "refine/cross_validation.hpp"
#include "refine/stack.hpp"

namespace pcma {

/// `answer` and the `others` are each joined or cut to `count` communities, and the referee takes
/// the best. It has fewer if none can be cut, and none if the answer has none.
SupportedCover with_count(std::size_t count, const Candidate& answer,
                          std::span<const Candidate> others, const CrossValidation& validation);

}  // namespace pcma
