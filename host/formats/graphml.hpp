#pragma once

#include <functional>
#include <map>
#include <string>

#include "io/text_reader.hpp"

namespace pcma {

struct GraphmlItem {
  bool is_node = false;
  bool is_directed = false;
  std::map<std::string, std::string> attributes;  ///< Those of its tag, such as "id" and "source".
  std::map<std::string, std::string> data;        ///< By the name of their key, in lower case.
  Place place;
};

/// Calls `take` for each node and edge. A file that declares an entity is refused.
void parse_graphml(TextReader& text, const std::function<void(GraphmlItem&)>& take);

/// Appends `text` so that it is safe as an XML attribute or content, or as a GML string.
void append_escaped(std::string_view text, std::string& markup);

}  // namespace pcma
