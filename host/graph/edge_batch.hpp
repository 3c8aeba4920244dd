#pragma once

#include <string_view>
#include <vector>

#include "core/rows.hpp"
#include "graph/labels.hpp"

namespace pcma {

/// Labelled vertices and edges as one thread collects them, before the vertices have their ids.
///
/// A label stands as a 32-bit key. A number below 2³¹, which is nearly every label in a large
/// file, is its own key and needs no table.
class EdgeBatch {
 public:
  using Key = std::uint32_t;
  static constexpr Key kTextKey = Key{1} << 31;

  Key key_of(std::string_view label);

  /// Adds a vertex even if no edge names it.
  void add_vertex(Key vertex) { vertices_.push_back(vertex); }
  void set_vertices(std::vector<Key> vertices) { vertices_ = std::move(vertices); }

  void add_edge(Key source, Key target) {
    if (blocks_.empty() || blocks_.back().size() == blocks_.back().capacity()) add_block();
    blocks_.back().push_back({source, target});
  }

  const Labels& texts() const { return texts_.labels(); }
  const std::vector<Key>& vertices() const { return vertices_; }
  std::vector<Buffer<Edge>>& blocks() { return blocks_; }

 private:
  void add_block();

  LabelTable texts_;
  std::vector<Key> vertices_;
  std::vector<Buffer<Edge>> blocks_;  // Unlike one vector, they grow without being copied.
};

}  // namespace pcma
