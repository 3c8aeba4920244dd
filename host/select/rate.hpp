#pragma once

#include "pcma/cover.hpp"

namespace pcma {

/// See the fields of these names in `Communities`.
struct Ratings {
  std::vector<double> credibility;
  Ragged<float> belonging;
};

Ratings rate(const Graph& graph, const Cover& cover, const Context& context);

}  // namespace pcma
