#pragma once

#include <vector>

#include "graph/edge_batch.hpp"
#include "io/text_reader.hpp"

namespace pcma {

std::vector<EdgeBatch> read_edge_list(Input& input, const Context& context);

}  // namespace pcma
