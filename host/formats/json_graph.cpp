// Graphs in JSON: nodes and links as NetworkX, D3 and Cytoscape write them, lists and frames of
// edges, and maps from each vertex to its neighbours.

#include <unordered_set>

#include "formats/declared_graph.hpp"
#include "formats/foreign.hpp"
#include "formats/matrix_builder.hpp"
#include "formats/readers.hpp"
#include "io/read_json.hpp"

namespace pcma {
namespace {

/// Cytoscape keeps all that matters about an element under "data".
const JsonTree& fields_of(const JsonTree& element) {
  const JsonTree* const data = first_of(element, {"data"});
  const bool is_wrapped = data != nullptr && data->is_object() && !element.contains("id") &&
                          !element.contains("source");
  return *(is_wrapped ? data : &element);
}

const JsonTree* id_of(const JsonTree& node) {
  return node.is_object() ? first_of(node, {"id", "key", "name", "label"}) : &node;
}

const JsonTree* source_of(const JsonTree& edge) {
  return first_of(edge, {"source", "from", "src"});
}
const JsonTree* target_of(const JsonTree& edge) { return first_of(edge, {"target", "to", "dst"}); }

bool has_ends(const JsonTree& edge) {
  return source_of(edge) != nullptr && target_of(edge) != nullptr;
}

/// Any other JSON is a map too, so each neighbour must have an entry of its own.
bool is_map_of_neighbours(const JsonTree& map) {
  bool has_edges = false;
  for (const JsonTree& neighbours : map) {
    if (!neighbours.is_structured()) return false;
    for (const auto& item : neighbours.items()) {
      const JsonTree& value = item.value();
      if (neighbours.is_object() ? value.is_string() : value.is_object()) return false;
      if (!map.contains(neighbours.is_object() ? item.key() : label_of(value))) return false;
      has_edges = true;
    }
  }
  return has_edges;
}

class JsonGraphReader {
 public:
  JsonGraphReader(const TextReader& text, const ReadOptions& options)
      : place_{text.name()},
        sample_(text.sample()),
        weight_name_(options.weight_name),
        graph_(options) {}

  ParsedGraph run(const JsonTree& root) && {
    take(root);
    ParsedGraph parsed = std::move(graph_).finish();
    if (!is_directed_) parsed.direction = Direction::unknown;
    return parsed;
  }

 private:
  void take(const JsonTree& whole) {
    if (const JsonTree* directed = first_of(whole, {"directed"})) is_directed_ = *directed == true;
    const JsonTree* const nodes = first_of(whole, {"nodes", "vertices"});
    const JsonTree* const edges = first_of(whole, {"links", "edges"});
    const JsonTree* const lists = first_of(whole, {"adjacency"});
    const JsonTree* const inner = first_of(whole, {"elements", "graph"});
    if (whole.is_array()) {
      take_elements(whole);
    } else if (is_map_of_neighbours(whole)) {
      take_map(whole);
    } else if (edges != nullptr || (nodes != nullptr && lists != nullptr)) {
      if (nodes != nullptr) take_nodes(*nodes);
      edges != nullptr ? take_edges(*edges) : take_lists(*lists);
    } else if (inner != nullptr && inner->is_structured() && nodes == nullptr) {
      take(*inner);
    } else if (const JsonTree rows = rows_of_frame(whole, has_ends); !rows.is_null()) {
      take_edges(rows);
    } else {
      refuse_layout();
    }
  }

  [[noreturn]] void refuse_layout() const {
    refuse_foreign_json(sample_, place_.file);
    place_.fail(
        "this is JSON, but not nodes and links, a list of edges or a map of neighbours; save the "
        "graph as one of those, or as CSV");
  }

  void take_nodes(const JsonTree& nodes) {
    for (const auto& item : nodes.items()) {
      const JsonTree& node = fields_of(item.value());
      const JsonTree* const id = id_of(node);
      const bool has_id = id != nullptr && !nodes.is_object();
      add_node(has_id ? label_of(*id) : item.key(), node, &node != &item.value());
    }
  }

  // Cytoscape's ids are numbers of its own making.
  void add_node(std::string id, const JsonTree& node, bool goes_by_name) {
    const JsonTree* const name = goes_by_name ? first_of(node, {"name"}) : nullptr;
    has_own_ids_ = has_own_ids_ || node.contains("id");
    ids_.push_back(std::move(id));
    names_.push_back(name != nullptr ? label_of(*name) : "");
  }

  void declare_nodes() {
    for (std::size_t i = 0; i < ids_.size(); ++i) {
      if (!graph_.has_vertex(ids_[i])) graph_.add_vertex(ids_[i], names_[i], place_);
    }
  }

  struct Link {
    const JsonTree* source;
    const JsonTree* target;
    std::string weight;
  };

  Link link_of(const JsonTree& element) const {
    const JsonTree& edge = fields_of(element);
    Link link{source_of(edge), target_of(edge), weight_of(edge)};
    if (edge.is_array() && (edge.size() == 2 || edge.size() == 3))
      link = {&edge[0], &edge[1], edge.size() == 3 ? weight_of(edge[2]) : ""};
    if (link.source == nullptr || link.target == nullptr) refuse_layout();
    link = {id_of(*link.source), id_of(*link.target), link.weight};
    if (link.source == nullptr || link.target == nullptr) refuse_layout();
    return link;
  }

  std::string weight_of(const JsonTree& edge) const {
    if (edge.is_number()) return label_of(edge);
    const JsonTree* const weight = weight_name_.empty() ? first_of(edge, {"weight", "value"})
                                                        : first_of(edge, {weight_name_.c_str()});
    if (weight != nullptr) return label_of(*weight);
    const JsonTree* const more = first_of(edge, {"attributes", "metadata"});
    return more != nullptr ? weight_of(*more) : "";
  }

  // D3's links may give their ends by their places among the nodes.
  void take_edges(const JsonTree& edges) {
    std::vector<Link> links;
    for (const JsonTree& edge : edges) links.push_back(link_of(edge));
    const std::unordered_set<std::string> ids(ids_.begin(), ids_.end());
    std::size_t known = 0;
    std::size_t places = 0;
    for (const Link& link : links) {
      for (const JsonTree* end : {link.source, link.target}) {
        known += ids.contains(label_of(*end)) ? 1 : 0;
        places += end->is_number_unsigned() && *end < ids_.size() ? 1 : 0;
      }
    }
    const bool go_by_place = places == 2 * links.size() && (known < places || !has_own_ids_);
    if (!go_by_place && !ids_.empty() && known < links.size())
      place_.fail("most ends of the links are no node's id or place");
    // Then two nodes may share a name.
    if (go_by_place && !links.empty() && ids.size() < ids_.size())
      names_ = std::exchange(ids_, numbered_labels(ids_.size(), 0));
    declare_nodes();
    const auto id = [&](const JsonTree* end) {
      return go_by_place ? ids_[end->get<std::size_t>()] : label_of(*end);
    };
    for (const Link& link : links) add_edge(id(link.source), id(link.target), link.weight);
  }

  /// Edges, among which Cytoscape may list nodes.
  void take_elements(const JsonTree& elements) {
    JsonTree edges = JsonTree::array();
    for (const JsonTree& element : elements) {
      const JsonTree& fields = fields_of(element);
      const bool is_node =
          &fields != &element && source_of(fields) == nullptr && fields.contains("id");
      is_node ? add_node(label_of(fields["id"]), fields, true) : edges.push_back(element);
    }
    take_edges(edges);
  }

  /// NetworkX's lists stand in the order of the nodes.
  void take_lists(const JsonTree& lists) {
    if (!lists.is_array() || lists.size() != ids_.size()) refuse_layout();
    declare_nodes();
    for (std::size_t i = 0; i < lists.size(); ++i) take_neighbours(ids_[i], lists[i]);
  }

  void take_map(const JsonTree& map) {
    for (const auto& item : map.items()) graph_.mention(item.key(), place_);
    for (const auto& item : map.items()) take_neighbours(item.key(), item.value());
  }

  void take_neighbours(const std::string& vertex, const JsonTree& neighbours) {
    if (!neighbours.is_structured()) refuse_layout();
    for (const auto& item : neighbours.items()) {
      const JsonTree& value = item.value();
      if (neighbours.is_array() && id_of(value) == nullptr) refuse_layout();
      const std::string other = neighbours.is_object() ? item.key() : label_of(*id_of(value));
      if (neighbours.is_object() && (value == 0 || value == false || value.is_null())) continue;
      const bool has_weight = neighbours.is_object() || value.is_object();
      graph_.add_listed_arc(vertex, other, has_weight ? weight_of(value) : "",
                            is_directed_ == true ? 1 : 0.5, place_);
    }
  }

  void add_edge(const std::string& source, const std::string& target, std::string_view weight) {
    graph_.mention(source, place_);
    graph_.mention(target, place_);
    graph_.add_edge(source, target, weight, is_directed_.value_or(true), place_);
  }

  Place place_;
  std::string sample_;
  std::string weight_name_;
  DeclaredGraph graph_;
  std::vector<std::string> ids_;  // Of the nodes, in their order.
  std::vector<std::string> names_;
  bool has_own_ids_ = false;
  std::optional<bool> is_directed_;  // If the file says.
};

}  // namespace

ParsedGraph read_json_graph(TextReader& text, const ReadOptions& options) {
  return JsonGraphReader(text, options).run(read_json(text));
}

}  // namespace pcma
