#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "core/rows.hpp"
#include "graph/labels.hpp"

namespace pcma {

inline bool is_weight(double value) { return value >= 0 && std::isfinite(value); }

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

  /// A batch has weights on all its edges, or on none. A weight of 0 adds only the ends.
  void add_edge(Key source, Key target, double weight) {
    if (weight == 0) {
      vertices_.insert(vertices_.end(), {source, target});
      return;
    }
    add_edge(source, target);
    if (weights_.size() < blocks_.size())
      weights_.emplace_back().reserve(blocks_.back().capacity());
    weights_.back().push_back(weight);
  }

  std::uint64_t edge_count() const;
  const Labels& texts() const { return texts_.labels(); }
  const std::vector<Key>& vertices() const { return vertices_; }
  std::vector<Buffer<Edge>>& blocks() { return blocks_; }
  std::vector<Buffer<double>>& weights() { return weights_; }

 private:
  void add_block();

  LabelTable texts_;
  std::vector<Key> vertices_;
  std::vector<Buffer<Edge>> blocks_;  // Unlike one vector, they grow without being copied.
  std::vector<Buffer<double>> weights_;
};

}  // namespace pcma
