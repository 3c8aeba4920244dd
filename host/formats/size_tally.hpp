#pragma once

#include <array>

#include "core/memory.hpp"
#include "graph/edge_batch.hpp"
#include "pcma/io.hpp"

namespace pcma {

/// Whether `context.memory` is enough to build a graph from `edges` edges.
bool has_room_to_build(std::uint64_t edges, const ReadOptions& options, const Context& context);

/// Measures a graph that there is no room for, so that the refusal can name an amount that will do.
class SizeTally {
 public:
  /// Leaves `batch` empty.
  void absorb(EdgeBatch& batch);

  bool is_empty() const { return edges_ == 0; }

  [[noreturn]] void refuse(const ReadOptions& options, const Context& context) const;

 private:
  void count_vertex(std::uint64_t hash);
  std::uint64_t vertices() const;

  // HyperLogLog (Flajolet et al. 2007): the longest run of leading zeros among each bucket's
  // hashes. With so many buckets, its count of vertices has a standard error of 1.6%.
  std::array<std::uint8_t, 4096> runs_ = {};
  std::uint64_t edges_ = 0;
  std::uint64_t texts_ = 0;
  std::uint64_t text_bytes_ = 0;
};

}  // namespace pcma
