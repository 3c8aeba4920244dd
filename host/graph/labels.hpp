#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "pcma/graph.hpp"
#include "pcma/ragged.hpp"

namespace pcma {

/// Ids stay below this, which leaves the top bit of a `VertexId` free for marks.
inline constexpr std::size_t kMaxVertices = (std::size_t{1} << 31) - 1;

using Labels = Ragged<char>;

inline std::string_view label_at(const Labels& labels, std::size_t index) {
  return {labels[index].data(), labels[index].size()};
}

/// Whether `label` is a whole number as one would print it: "7", but not "007" or "+7".
bool is_number(std::string_view label);

/// The canonical order of vertices: whole numbers by value, then text by its bytes.
bool label_less(std::string_view a, std::string_view b);

/// Numbers labels in the order in which they first appear.
class LabelTable {
 public:
  VertexId add(std::string_view label);

  std::size_t size() const { return labels_.size(); }
  const Labels& labels() const { return labels_; }
  std::vector<std::string> strings() const;

 private:
  static constexpr VertexId kFree = ~VertexId{0};
  struct Slot {
    std::uint32_t hash = 0;
    VertexId id = kFree;
  };

  void grow();

  Labels labels_;
  std::vector<Slot> slots_;
};

}  // namespace pcma
