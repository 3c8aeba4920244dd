#include "io/xml.hpp"

#include <expat.h>

#include "core/text.hpp"
#include "io/encoding.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlParser {
 public:
  XmlParser(TextReader& text, std::string_view root, XmlVisitor& visitor)
      : text_(text), root_(root), visitor_(visitor) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), guarded<&XmlParser::start>, guarded<&XmlParser::end>);
    XML_SetCharacterDataHandler(parser_.get(), guarded<&XmlParser::characters>);
    XML_SetEntityDeclHandler(parser_.get(), guarded<&XmlParser::refuse_entity>);
  }

  void run() {
    TextBlock block;
    for (bool has_more = true; has_more;) {
      text_.report_progress();
      has_more = text_.next_block(block);
      text_.decode(block);
      const auto status = XML_Parse(parser_.get(), block.bytes.data(),
                                    static_cast<int>(block.bytes.size()), has_more ? 0 : 1);
      if (failure_) std::rethrow_exception(failure_);
      if (status == XML_STATUS_OK) continue;
      if (XML_GetErrorCode(parser_.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
      place().fail("not well-formed XML: {}{}", XML_ErrorString(XML_GetErrorCode(parser_.get())),
                   has_more ? "" : "; it may be cut short");
    }
  }

 private:
  // An exception must not pass through Expat, which is C.
  template <auto kHandler, class... Args>
  static void guarded(void* data, Args... args) {
    auto& self = *static_cast<XmlParser*>(data);
    try {
      if (!self.failure_) (self.*kHandler)(args...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  Place place() const { return {text_.name(), XML_GetCurrentLineNumber(parser_.get())}; }

  void start(const char* tag, const char** pairs) {
    const std::string_view name = without_prefix(tag);
    if (++depth_ > kMaxNesting)
      place().fail("elements nest deeper than {}, which is the limit", kMaxNesting);
    if (depth_ == 1 && name != root_)
      place().fail("this is XML, but {} and not {}", excerpt(name), root_);
    Attributes attributes;
    for (; *pairs != nullptr; pairs += 2) attributes[pairs[0]] = pairs[1];
    content_.clear();
    visitor_.open(name, attributes, place());
  }

  void end(const char* tag) {
    visitor_.close(without_prefix(tag), content_);
    content_.clear();
    --depth_;
  }

  void characters(const char* text, int length) { content_.append(text, length); }

  void refuse_entity(const char* name, int, const char*, int, const char*, const char*, const char*,
                     const char*) {
    place().fail(
        "the entity {} is declared, and entities are not expanded; save the file without them",
        excerpt(name));
  }

  TextReader& text_;
  std::string_view root_;
  XmlVisitor& visitor_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::exception_ptr failure_;
  std::string content_;
  int depth_ = 0;
};

}  // namespace

void parse_xml(TextReader& text, std::string_view root, XmlVisitor& visitor) {
  XmlParser(text, root, visitor).run();
}

std::string xml_root(std::string_view sample) {
  const auto skip_to = [&](std::size_t at) { sample.remove_prefix(std::min(at, sample.size())); };
  skip_to(sample.find_first_not_of(" \t\n"));
  const bool is_declared = sample.starts_with("<?xml") || sample.starts_with("<!");
  while (sample.starts_with("<?") || sample.starts_with("<!")) {
    if (sample.starts_with("<!--")) skip_to(sample.find("-->"));
    skip_to(sample.find('<', 1));
  }
  if (!sample.starts_with('<')) return is_declared ? "xml" : "";
  const std::string name =
      lower_case(without_prefix(sample.substr(1, sample.find_first_of(" \t\n/>") - 1)));
  // Without a declaration, a label in angle brackets looks the same.
  return is_declared || is_among(name, "graphml gexf html table svg") ? name : "";
}

void append_escaped(std::string_view text, std::string& markup, bool only_ascii) {
  for (std::string_view rest = text; !rest.empty();) {
    const char32_t c = take_character(rest);
    if (c < ' ' && c != '\t' && c != '\n' && c != '\r') {
      fail(Fault::output,
           "the label {} holds a control character, which markup cannot; choose another format",
           excerpt(text));
    }
    if (c < ' ' || c == '&' || c == '<' || c == '>' || c == '"' || (only_ascii && c > '~')) {
      markup += fmt::format("&#{};", std::uint32_t{c});
    } else {
      append_utf8(c, markup);
    }
  }
}

}  // namespace pcma
