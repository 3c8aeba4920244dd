#include "formats/markup.hpp"

#include "formats/declared_graph.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// What the two formats share: nodes and edges that may nest, and keys with defaults for their
/// data.
class ItemVisitor : public XmlVisitor {
 public:
  explicit ItemVisitor(const TakeItem& take) : take_(take) {}

 protected:
  void open_graph(bool is_directed, const Place& place) {
    if (!open_.empty()) return;
    if (++graphs_ > 1) place.fail("a second graph; save each in a file of its own");
    is_directed_ = is_directed;
  }

  /// `is_directed` overrides what the graph says.
  MarkupItem& open_item(std::string_view name, std::optional<bool> is_directed,
                        const Attributes& attributes, const Place& place) {
    open_.push_back({name == "node", is_directed.value_or(is_directed_), attributes, {}, place});
    return open_.back();
  }

  void close_item() {
    if (!open_.back().is_node) open_.back().data.insert(defaults_.begin(), defaults_.end());
    take_(open_.back());
    open_.pop_back();
  }

  void declare_key(const std::string& id, std::string_view name, bool is_for_edges) {
    last_key_ = key_names_[id] = lower_case(name);
    is_for_edges_ = is_for_edges;
  }

  void set_default(std::string_view value) {
    if (is_for_edges_) defaults_[last_key_] = value;
  }

  void set_data(const std::string& key, std::string_view value) {
    if (!open_.empty()) open_.back().data[key_names_[key]] = value;
  }

  bool is_in_node() const { return !open_.empty() && open_.back().is_node; }

 private:
  const TakeItem& take_;
  std::vector<MarkupItem> open_;
  Attributes key_names_;
  Attributes defaults_;
  std::string last_key_;
  bool is_for_edges_ = false;
  int graphs_ = 0;
  bool is_directed_ = false;
};

class GraphmlVisitor final : public ItemVisitor {
 public:
  using ItemVisitor::ItemVisitor;

  void open(std::string_view name, Attributes& attributes, const Place& place) override {
    if (depth_in_data_ != 0 || name == "data" || name == "default") {
      if (depth_in_data_++ == 0) key_ = attributes["key"];
    } else if (name == "key") {
      declare_key(attributes["id"], attributes["attr.name"],
                  !is_among(attributes["for"], "node graph"));
    } else if (name == "graph") {
      open_graph(attributes["edgedefault"] == "directed", place);
    } else if (name == "node" || name == "edge") {
      const std::string directed = attributes["directed"];
      open_item(name, directed.empty() ? std::nullopt : std::optional(is_among(directed, "true 1")),
                attributes, place);
    } else if (name == "hyperedge") {
      place.fail("a hyperedge; only edges between two nodes are read");
    }
  }

  void close(std::string_view name, std::string_view text) override {
    if (depth_in_data_ == 0) {
      if (name == "node" || name == "edge") close_item();
    } else if (--depth_in_data_ == 0) {
      name == "data" ? set_data(key_, text) : set_default(text);
    }
  }

 private:
  int depth_in_data_ = 0;  // Within <data> or <default>, tags mean nothing.
  std::string key_;
};

class GexfVisitor final : public ItemVisitor {
 public:
  using ItemVisitor::ItemVisitor;

  void open(std::string_view name, Attributes& attributes, const Place& place) override {
    if (name == "attributes") {
      class_ = attributes["class"];
    } else if (name == "attribute") {
      // Nodes and edges number their attributes apart.
      declare_key(class_ + attributes["id"], attributes["title"], class_ == "edge");
    } else if (name == "attvalue") {
      const std::string id = attributes[attributes.contains("for") ? "for" : "id"];
      set_data((is_in_node() ? "node" : "edge") + id, attributes["value"]);
    } else if (name == "graph") {
      open_graph(attributes["defaultedgetype"] == "directed", place);
    } else if (name == "node" || name == "edge") {
      const std::string type = attributes["type"];
      MarkupItem& item = open_item(
          name, type.empty() ? std::nullopt : std::optional(type == "directed"), attributes, place);
      if (attributes.contains("weight")) item.data["weight"] = attributes["weight"];
    }
  }

  void close(std::string_view name, std::string_view text) override {
    if (name == "default") set_default(text);
    if (name == "node" || name == "edge") close_item();
  }

 private:
  std::string class_;
};

ParsedGraph read_markup(void (*parse)(TextReader&, const TakeItem&), TextReader& text,
                        const ReadOptions& options) {
  DeclaredGraph graph(options);
  const std::string weight_key =
      options.weight_name.empty() ? "weight" : lower_case(options.weight_name);
  parse(text, [&](MarkupItem& item) {
    if (item.is_node) return graph.add_vertex(item.attributes["id"], item.data["name"], item.place);
    graph.add_edge(item.attributes["source"], item.attributes["target"],
                   trim(item.data[weight_key]), item.is_directed, item.place);
  });
  return std::move(graph).finish();
}

}  // namespace

void parse_graphml(TextReader& text, const TakeItem& take) {
  const TakeItem take_labelled = [&](MarkupItem& item) {
    if (item.is_node && item.data["name"].empty()) item.data["name"] = item.data["label"];
    take(item);
  };
  GraphmlVisitor visitor(take_labelled);
  parse_xml(text, "graphml", visitor);
}

void parse_gexf(TextReader& text, const TakeItem& take) {
  const TakeItem take_labelled = [&](MarkupItem& item) {
    if (item.is_node) item.data["name"] = item.attributes["label"];
    take(item);
  };
  GexfVisitor visitor(take_labelled);
  parse_xml(text, "gexf", visitor);
}

ParsedGraph read_graphml(TextReader& text, const ReadOptions& options) {
  return read_markup(parse_graphml, text, options);
}

ParsedGraph read_gexf(TextReader& text, const ReadOptions& options) {
  return read_markup(parse_gexf, text, options);
}

}  // namespace pcma
