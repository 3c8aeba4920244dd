#include <fmt/format.h>

#include "core/text.hpp"
#include "detect/parameters.hpp"

namespace pcma {

Options preset(std::string_view name) {
  if (name == "paper-benchmark") return {};
  if (name == "paper-social") {
    return {.ego = {.communities = 0,
                    .restarts = 10,
                    .max_overlap = 0.2,
                    .min_density = 0.05,
                    .min_degree = 10}};
  }
  fail(Fault::usage, "there is no preset {}; choose from {}", excerpt(name),
       fmt::join(kPresetNames, ", "));
}

}  // namespace pcma
