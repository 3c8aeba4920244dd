#pragma once

#include <string>

#include "core/fail.hpp"
#include "pcma/parameters.hpp"

namespace pcma {

/// Throws unless every field is within its range.
template <class Struct>
void validate(Struct options) {
  check_ranges(parameters_of(options));
}

std::string value_text(const Parameter& parameter);

}  // namespace pcma
