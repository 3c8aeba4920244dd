#pragma once

#include "ego/em_types.hpp"
#include "ego/network.hpp"

namespace pcma {

/// The numbers of colours that have a kernel. A wider one would spill so many registers that the
/// edges are always faster.
using TileWidths = std::index_sequence<3, 4, 5, 6, 8, 10, 12, 16>;

/// An ego network's adjacency matrix, cut into square tiles as wide as a vector.
///
/// A step takes one edge from each row of a tile, so a tile has as many steps as its fullest row
/// has edges. The steps of a block of rows are consecutive.
struct Tiles {
  std::size_t size = 0;                  ///< Neighbours.
  std::size_t blocks = 0;                ///< Tiles along a side.
  std::size_t width = 0;                 ///< Colours, rounded up to a kernel that exists.
  Buffer<std::uint32_t> vertices;        ///< The neighbour at each row, by falling degree.
  Buffer<std::uint32_t> block_ends;      ///< The step at which each block of rows ends.
  Buffer<std::uint32_t> column_offsets;  ///< For each step, where its columns' k are.
  std::int32_t* columns = nullptr;       ///< For each step and row, the edge's column in its tile.
  float* weights = nullptr;              ///< The same: 1, or 0 where the row has no edge left.
};

/// The EM with a neighbour in each lane. It needs wide vectors, and tiles that are not too empty.
class TileEm {
 public:
  /// Lays `network` out, unless an iteration would take more than about `most_cost` instructions.
  bool prepare(const EgoNetwork& network, std::uint32_t colours, double most_cost);

  /// After a `prepare` that succeeded.
  EndsTable fit(const EmSettings& settings);

 private:
  void order_by_degree(const EgoNetwork& network);
  template <std::size_t kLanes>
  bool lay_out(const EgoNetwork& network, double most_steps);

  Tiles tiles_;
  Buffer<std::uint32_t> degrees_;
  Buffer<std::uint32_t> starts_;
  Buffer<std::uint32_t> row_of_;
  Buffer<std::int32_t> cursors_;
  AlignedScratch<std::int32_t> columns_;
  AlignedScratch<float> weights_;
  AlignedScratch<float> state_;
  Buffer<float> ends_;
};

}  // namespace pcma
