#pragma once

#include <array>
#include <optional>

#include "pcma/io.hpp"

// The Python package reads a pandas frame by the same rules as the CSV file that it would save.

namespace pcma {

struct FrameLayout {
  std::array<std::size_t, 2> ends;
  std::optional<std::size_t> weight;
  bool are_cells_labels;  ///< If not, as in two-mode data, only `read_frame` gives the vertices.
};

/// Each takes the frame as CSV with a header. The first two need only its first rows.
bool is_matrix_frame(std::string csv, const Context& context);
FrameLayout frame_layout(std::string csv, ReadOptions options, const Context& context);
LoadedGraph read_frame(std::string csv, ReadOptions options, const Context& context);

}  // namespace pcma
