#pragma once

#include <functional>
#include <string>

#include "io/output.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// Writes GraphML. `keys` declares the nodes' data, and `add_data(vertex, text)` appends it.
void write_graphml(Output& output, const Graph& graph, std::string_view keys,
                   const std::function<void(VertexId, std::string&)>& add_data,
                   const Context& context);

}  // namespace pcma
