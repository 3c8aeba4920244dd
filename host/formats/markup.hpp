#pragma once

#include <functional>

#include "io/xml.hpp"

// GraphML and GEXF, which hold graphs and covers alike.

namespace pcma {

/// A node or an edge.
struct MarkupItem {
  bool is_node = false;
  bool is_directed = false;
  Attributes attributes;  ///< Those of its tag, such as "id" and "source".
  Attributes data;        ///< By the name of their key, in lower case. "name" names a node.
  Place place;
};

using TakeItem = std::function<void(MarkupItem&)>;

void parse_graphml(TextReader& text, const TakeItem& take);
void parse_gexf(TextReader& text, const TakeItem& take);

}  // namespace pcma
