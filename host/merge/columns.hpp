#pragma once

#include "core/group.hpp"
#include "merge/matrix.hpp"

namespace pcma {

/// An entry of a column while all scores are 1, as in the first and largest round.
struct PlainEntry {
  static PlainEntry make(std::uint32_t index, std::uint32_t /*score*/) { return {index}; }
  bool operator<(std::uint32_t limit) const { return index < limit; }

  static constexpr std::uint32_t score = 1;
  std::uint32_t index;  ///< Into `ScoreMatrix::changed`.
};

struct ScoredEntry {
  static ScoredEntry make(std::uint32_t index, std::uint32_t score) { return {index, score}; }
  bool operator<(std::uint32_t limit) const { return index < limit; }

  std::uint32_t index;
  std::uint32_t score;
};

/// The transpose of the changed rows: for each vertex, those that hold it, ascending.
template <class Entry>
Ragged<Entry> index_changed_rows(const ScoreMatrix& matrix, const Context& context) {
  return group_by_key<Entry>(context, matrix.vertex_count, matrix.changed.size(),
                             [&](std::size_t index, auto emit) {
                               const ScoreRow& row = matrix.rows[matrix.changed[index]];
                               for (std::size_t i = 0; i < row.members().size(); ++i)
                                 emit(row.members()[i], Entry::make(index, row.score(i)));
                             });
}

}  // namespace pcma
