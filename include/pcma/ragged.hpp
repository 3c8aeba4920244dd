#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "pcma/export.hpp"

namespace pcma {
namespace detail {

PCMA_API void* allocate(std::size_t bytes);
PCMA_API void release(void* memory, std::size_t bytes) noexcept;

/// Leaves new elements uninitialised, so that the threads that fill them also fault their pages in.
template <class T>
struct BulkAllocator {
  using value_type = T;

  BulkAllocator() = default;
  template <class U>
  explicit BulkAllocator(const BulkAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(detail::allocate(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { release(memory, count * sizeof(T)); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  bool operator==(const BulkAllocator&) const = default;
};

template <class T>
using Buffer = std::vector<T, BulkAllocator<T>>;

struct RaggedAccess;

}  // namespace detail

/// A sequence of rows of any length, stored flat: row `i` is
/// `values()[offsets()[i]..offsets()[i+1])`.
template <class T>
class Ragged {
 public:
  class Iterator {
   public:
    using value_type = std::span<const T>;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    Iterator(const Ragged* rows, std::size_t row) : rows_(rows), row_(row) {}
    value_type operator*() const { return (*rows_)[row_]; }
    Iterator& operator++() {
      ++row_;
      return *this;
    }
    Iterator operator++(int) { return {rows_, row_++}; }
    bool operator==(const Iterator&) const = default;

   private:
    const Ragged* rows_ = nullptr;
    std::size_t row_ = 0;
  };

  Ragged() = default;

  Ragged(std::initializer_list<std::initializer_list<T>> rows) {
    for (const auto& row : rows) push_back(row);
  }

  std::size_t size() const { return offsets_.empty() ? 0 : offsets_.size() - 1; }
  bool empty() const { return size() == 0; }
  Iterator begin() const { return {this, 0}; }
  Iterator end() const { return {this, size()}; }

  std::span<const T> operator[](std::size_t row) const {
    return {values_.data() + offsets_[row], values_.data() + offsets_[row + 1]};
  }
  std::span<T> operator[](std::size_t row) {
    return {values_.data() + offsets_[row], values_.data() + offsets_[row + 1]};
  }

  std::span<const std::uint64_t> offsets() const {
    static constexpr std::uint64_t kNoRows[] = {0};
    if (offsets_.empty()) return kNoRows;
    return offsets_;
  }
  std::span<const T> values() const { return values_; }
  std::span<T> values() { return values_; }

  /// `row` may be one of its own.
  void push_back(std::span<const T> row) {
    if (offsets_.empty()) offsets_.push_back(0);
    const std::size_t size = values_.size();
    const bool is_own = std::less_equal{}(values().data(), row.data()) &&
                        std::less{}(row.data(), values().data() + size);
    const std::ptrdiff_t start = is_own ? row.data() - values_.data() : 0;
    values_.resize(size + row.size());  // This may move its own rows.
    std::copy_n(is_own ? values_.data() + start : row.data(), row.size(), values_.data() + size);
    offsets_.push_back(values_.size());
  }

  bool operator==(const Ragged& other) const {
    return std::ranges::equal(offsets(), other.offsets()) && values_ == other.values_;
  }

 private:
  friend struct detail::RaggedAccess;

  detail::Buffer<std::uint64_t> offsets_;
  detail::Buffer<T> values_;
};

}  // namespace pcma
