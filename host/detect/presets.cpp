#include <fmt/format.h>

#include "core/text.hpp"
#include "detect/parameters.hpp"

namespace pcma {

Options preset(std::string_view name) {
  if (name == "default") return {};
  Options paper{.ego = {}, .merge = {}, .sift = {}, .refine = {.passes = 0}};
  if (name == "paper-benchmark") return paper;
  paper.ego = {
      .communities = 0, .restarts = 10, .max_overlap = 0.2, .min_density = 0.05, .min_degree = 10};
  if (name == "paper-social") return paper;
  fail(Fault::usage, "there is no preset {}; choose from {}", excerpt(name),
       fmt::join(kPresetNames, ", "));
}

}  // namespace pcma
