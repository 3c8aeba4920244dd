#pragma once

#include "io/input.hpp"
#include "pcma/io.hpp"

namespace pcma {

/// As the public `read_graph`, for an input that is open.
LoadedGraph read_graph(Input& input, const ReadOptions& options, const Context& context);

}  // namespace pcma
