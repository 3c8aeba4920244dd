#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "merge/similarity.hpp"
#include "pcma/graph.hpp"

namespace pcma {

struct ScoredVertex {
  VertexId vertex;
  std::uint32_t score;
};

/// One community's members and their scores S.
///
/// Most rows are partial communities that never merge. Their scores are all 1, so they only point
/// at the members that Step 1 found. A merger owns its members, with its scores behind them.
class ScoreRow {
 public:
  /// The row of a community that was absorbed by another.
  ScoreRow() = default;

  /// A partial community. `members` must outlive the row.
  explicit ScoreRow(std::span<const VertexId> members)
      : data_(members.data()), size_(members.size()), partials_(1), weight_(members.size()) {}

  /// A merger of at least two partial communities. `members` ascends by vertex.
  ScoreRow(std::span<const ScoredVertex> members, Mass mass);

  ScoreRow(ScoreRow&& other) noexcept { swap(other); }
  ScoreRow& operator=(ScoreRow&& other) noexcept {
    ScoreRow(std::move(other)).swap(*this);
    return *this;
  }
  ~ScoreRow() {
    if (is_merger()) delete[] data_;
  }

  bool is_absorbed() const { return partials_ == 0; }
  bool is_merger() const { return partials_ > 1; }
  Mass mass() const { return {weight_, partials_}; }
  std::span<const VertexId> members() const { return {data_, size_}; }
  std::uint32_t score(std::size_t i) const { return is_merger() ? data_[size_ + i] : 1; }

 private:
  void swap(ScoreRow& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(partials_, other.partials_);
    std::swap(weight_, other.weight_);
  }

  const std::uint32_t* data_ = nullptr;
  std::uint32_t size_ = 0;
  std::uint32_t partials_ = 0;
  std::uint64_t weight_ = 0;
};

/// Σ S_A·S_B
std::uint64_t overlap(const ScoreRow& a, const ScoreRow& b);

}  // namespace pcma
