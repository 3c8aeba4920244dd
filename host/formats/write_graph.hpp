#pragma once

#include <functional>
#include <string>

#include "io/output.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// Values to put on each node. They need no escaping.
struct NodeData {
  struct Column {
    std::string_view name;
    bool is_whole;
  };
  std::vector<Column> columns;
  std::function<std::string(VertexId, std::size_t column)> value;
};

/// `format` is "graphml" or "gexf".
void write_markup(Output& output, const Graph& graph, std::string_view format, const NodeData& data,
                  const Context& context);

}  // namespace pcma
