#include "core/parameters.hpp"

namespace pcma {

std::string value_text(const Parameter& parameter) {
  return std::visit([](const auto* field) { return fmt::format("{}", *field); }, parameter.field);
}

void check_ranges(std::span<const Parameter> parameters) {
  for (const Parameter& parameter : parameters) {
    const double value =
        std::visit([](const auto* field) { return static_cast<double>(*field); }, parameter.field);
    if (value >= parameter.lowest && value <= parameter.highest) continue;
    const std::string range =
        parameter.highest == Parameter{}.highest
            ? fmt::format("a finite number of at least {}", parameter.lowest)
            : fmt::format("from {} to {}", parameter.lowest, parameter.highest);
    fail(Fault::usage, "{} must be {}, not {}", mention(parameter.name), range,
         value_text(parameter));
  }
}

}  // namespace pcma
