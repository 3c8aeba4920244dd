#pragma once

#include <map>
#include <string>

#include "io/text_reader.hpp"

namespace pcma {

using Attributes = std::map<std::string, std::string>;

/// Is told of a document's elements in order. Their names come without a namespace's prefix.
class XmlVisitor {
 public:
  virtual ~XmlVisitor() = default;
  virtual void open(std::string_view name, Attributes& attributes, const Place& place) = 0;

  /// `text` is what stood between the two tags, if no other element did.
  virtual void close(std::string_view name, std::string_view text) = 0;
};

/// The outermost element must be `root`. A file that declares an entity is refused.
void parse_xml(TextReader& text, std::string_view root, XmlVisitor& visitor);

/// The name of the outermost element in lower case, if `sample` starts like XML, and otherwise "".
std::string xml_root(std::string_view sample);

/// Appends `text` so that it is safe as an XML attribute or content, or as a GML string, which also
/// needs `only_ascii`.
void append_escaped(std::string_view text, std::string& markup, bool only_ascii = false);

}  // namespace pcma
