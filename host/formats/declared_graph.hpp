#pragma once

#include <unordered_set>

#include "core/text.hpp"
#include "formats/parsed_graph.hpp"

namespace pcma {

/// A graph whose file declares each vertex, in any order with the edges.
class DeclaredGraph {
 public:
  explicit DeclaredGraph(const ReadOptions& options) : sink_(options) {}

  void add_vertex(std::string_view id, std::string name, const Place& place) {
    if (id.empty()) place.fail("a node has no id");
    const auto key = sink_.batch.key_of(id);
    if (!declared_.insert(key).second) place.fail("two nodes have the id {}", excerpt(id));
    vertices_.push_back(key);
    names_.push_back(std::move(name));
  }

  /// For a format in which naming a vertex is enough to declare it.
  void mention(std::string_view id, const Place& place) {
    if (!has_vertex(id)) add_vertex(id, {}, place);
  }

  bool has_vertex(std::string_view id) { return declared_.contains(sink_.batch.key_of(id)); }

  void add_edge(std::string_view source, std::string_view target, std::string_view weight,
                bool is_directed, const Place& place) {
    if (source.empty() || target.empty()) place.fail("an edge lacks a source or a target");
    has_arcs_ = has_arcs_ || is_directed;
    sink_.add_in_mixed_graph(key_of(source, place), key_of(target, place), weight, is_directed,
                             place);
  }

  /// For a file that may list an edge at both ends, each with a `share` of its weight.
  void add_listed_arc(std::string_view source, std::string_view target, std::string_view weight,
                      double share, const Place& place) {
    has_arcs_ = true;
    sink_.add(key_of(source, place), key_of(target, place), weight, place, share);
  }

  ParsedGraph finish() && {
    for (const auto& [id, place] : awaited_) {
      if (!has_vertex(id)) place.fail("an edge names {}, which is no node's id", excerpt(id));
    }
    sink_.batch.set_vertices(std::move(vertices_));
    std::vector<std::string> notes;
    rename_vertices(sink_, names_, notes);
    return {{std::move(sink_)}, has_arcs_ ? Direction::directed : Direction::undirected, notes};
  }

 private:
  EdgeBatch::Key key_of(std::string_view id, const Place& place) {
    const auto key = sink_.batch.key_of(id);
    if (!declared_.contains(key) && undeclared_.insert(key).second)
      awaited_.emplace_back(id, place);
    return key;
  }

  EdgeSink sink_;
  std::unordered_set<EdgeBatch::Key> declared_;
  std::unordered_set<EdgeBatch::Key> undeclared_;
  std::vector<std::pair<std::string, Place>> awaited_;
  std::vector<EdgeBatch::Key> vertices_;
  std::vector<std::string> names_;
  bool has_arcs_ = false;
};

}  // namespace pcma
