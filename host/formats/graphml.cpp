#include "formats/graphml.hpp"

#include <expat.h>

#include "formats/declared_graph.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

class GraphmlParser {
 public:
  GraphmlParser(TextReader& text, const std::function<void(GraphmlItem&)>& take)
      : text_(text), take_(take) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), guarded<&GraphmlParser::start>,
                          guarded<&GraphmlParser::end>);
    XML_SetCharacterDataHandler(parser_.get(), guarded<&GraphmlParser::characters>);
    XML_SetEntityDeclHandler(parser_.get(), guarded<&GraphmlParser::refuse_entity>);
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
    auto& self = *static_cast<GraphmlParser*>(data);
    try {
      if (!self.failure_) (self.*kHandler)(args...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  Place place() const { return {text_.name(), XML_GetCurrentLineNumber(parser_.get())}; }

  void start(const char* tag, const char** pairs) {
    const std::string_view name = tag;
    if (++depth_ > kMaxNesting)
      place().fail("elements nest deeper than {}, which is the limit", kMaxNesting);
    if (depth_ == 1 && name != "graphml")
      place().fail("this is XML, but {} and not GraphML; export it as GraphML", excerpt(name));
    if (data_depth_ != 0) return;
    std::map<std::string, std::string> attributes;
    for (; *pairs != nullptr; pairs += 2) attributes[pairs[0]] = pairs[1];

    if (name == "key") {
      key_ = key_names_[attributes["id"]] = lower_case(attributes["attr.name"]);
      is_edge_key_ = attributes["for"] != "node" && attributes["for"] != "graph";
    } else if (name == "graph") {
      if (depth_ == 2 && ++graphs_ > 1)
        place().fail("a second graph; save each in a file of its own");
      if (depth_ == 2) is_directed_ = attributes["edgedefault"] == "directed";
    } else if (name == "node" || name == "edge") {
      const bool is_directed =
          attributes.contains("directed") ? attributes["directed"] == "true" : is_directed_;
      open_.push_back({name == "node", is_directed, std::move(attributes), {}, place()});
    } else if (name == "hyperedge") {
      place().fail("a hyperedge; only edges between two nodes are read");
    } else if (name == "data" || name == "default") {
      if (name == "data") key_ = key_names_[attributes["key"]];
      data_depth_ = depth_;
      value_.clear();
    }
  }

  void end(const char* tag) {
    const std::string_view name = tag;
    if (depth_ == data_depth_) {
      data_depth_ = 0;
      if (name == "default" && is_edge_key_) edge_defaults_[key_] = value_;
      if (name == "data" && !open_.empty()) open_.back().data[key_] = value_;
    } else if (data_depth_ == 0 && (name == "node" || name == "edge")) {
      if (name == "edge") open_.back().data.insert(edge_defaults_.begin(), edge_defaults_.end());
      take_(open_.back());
      open_.pop_back();
    }
    --depth_;
  }

  void characters(const char* text, int length) {
    if (depth_ == data_depth_) value_.append(text, length);
  }

  void refuse_entity(const char* name, int, const char*, int, const char*, const char*, const char*,
                     const char*) {
    place().fail(
        "the entity {} is declared, and entities are not expanded; save the file without them",
        excerpt(name));
  }

  TextReader& text_;
  const std::function<void(GraphmlItem&)>& take_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::exception_ptr failure_;
  std::map<std::string, std::string> key_names_;
  std::vector<GraphmlItem> open_;
  std::string key_;
  std::string value_;
  std::map<std::string, std::string> edge_defaults_;
  bool is_edge_key_ = false;
  int depth_ = 0;
  int data_depth_ = 0;  // Of the open <data> or <default>, within which tags mean nothing.
  int graphs_ = 0;
  bool is_directed_ = false;
};

}  // namespace

void parse_graphml(TextReader& text, const std::function<void(GraphmlItem&)>& take) {
  GraphmlParser(text, take).run();
}

ParsedGraph read_graphml(TextReader& text, const ReadOptions& options) {
  DeclaredGraph graph(options);
  const std::string weight_key =
      options.weight_name.empty() ? "weight" : lower_case(options.weight_name);
  parse_graphml(text, [&](GraphmlItem& item) {
    if (item.is_node) return graph.add_vertex(item.attributes["id"], item.data["name"], item.place);
    graph.add_edge(item.attributes["source"], item.attributes["target"],
                   trim(item.data[weight_key]), item.is_directed, item.place);
  });
  return std::move(graph).finish();
}

void append_escaped(std::string_view text, std::string& markup) {
  for (const char c : text) {
    const bool is_control = static_cast<unsigned char>(c) < ' ';
    if (is_control && c != '\t' && c != '\n' && c != '\r') {
      fail(Fault::output,
           "the label {} holds a control character, which markup cannot; choose another format",
           excerpt(text));
    }
    if (is_control || c == '&' || c == '<' || c == '>' || c == '"') {
      markup += fmt::format("&#{};", static_cast<int>(c));
    } else {
      markup += c;
    }
  }
}

}  // namespace pcma
