#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>

#include "core/fail.hpp"

namespace pcma {

/// What the command line, the run report and validation know about one field of an options struct.
///
/// Each such struct has one `for_each_parameter(options, visit)`, which calls
/// `visit(parameter, field)` for each of its fields.
struct Parameter {
  std::string_view name;
  std::string_view help;
  double lowest = 0;
  double highest = std::numeric_limits<double>::max();

  /// The name in JSON and Python.
  std::string key() const {
    std::string text(name);
    std::ranges::replace(text, '-', '_');
    return text;
  }
};

/// `T` is `Struct`, const or not.
template <class T, class Struct>
concept OptionsOf = std::is_same_v<std::remove_const_t<T>, Struct>;

/// Throws unless every field is within its range.
template <class Struct>
void validate(const Struct& options) {
  for_each_parameter(options, [](const Parameter& parameter, auto field) {
    const auto value = static_cast<double>(field);
    if (value >= parameter.lowest && value <= parameter.highest) return;
    if (parameter.highest == Parameter{}.highest) {
      fail(Fault::usage, "--{} must be a finite number of at least {}, not {}", parameter.name,
           parameter.lowest, field);
    }
    fail(Fault::usage, "--{} must be from {} to {}, not {}", parameter.name, parameter.lowest,
         parameter.highest, field);
  });
}

}  // namespace pcma
