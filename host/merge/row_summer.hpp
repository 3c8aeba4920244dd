#pragma once

#include <algorithm>
#include <vector>

#include "core/local_ids.hpp"
#include "core/prefetch_queue.hpp"
#include "merge/columns.hpp"

namespace pcma {

template <class Entry>
IdList as_words(std::span<const Entry> column) {
  return {reinterpret_cast<const std::uint32_t*>(column.data()), column.size_bytes() / 4};
}

/// Sums the products of one row at a time, in tables that stay in the cache however many rows there
/// are. It leaves the sums of at least `least`, each under its index into the changed rows.
class RowSummer {
 public:
  explicit RowSummer(std::size_t changed_rows) : changed_rows_(changed_rows) {}

  /// It is served between the steps of a sum.
  PrefetchQueue ahead;

  /// Takes the products with the first `limit` changed rows.
  std::vector<CandidatePair>& sum(const ScoreRow& row, const Ragged<PlainEntry>& columns,
                                  std::uint32_t limit, std::uint64_t least) {
    // Columns are short, so they are joined end to end first: one long loop mispredicts once.
    std::size_t room = kScanPadding;
    lists_.clear();
    for (const VertexId vertex : row.members()) {
      room += lists_.emplace_back(as_words(columns[vertex])).size();
    }
    if (met_.size() < room) met_.resize(2 * room);
    ahead.fetch_some();
    std::span met(met_.data(), join_below(lists_, limit, met_.data()));
    ahead.fetch_some();

    if (changed_rows_ <= kMostCounters && row.members().size() <= kMostCount) {
      return count_directly(met, least);
    }
    if (met.size() <= kMostCount) met = drop_rare(met, least);
    ahead.fetch_some();
    start(met.size());
    for (const std::uint32_t index : met) ++sums_[ids_.add(index)];
    return finish(least);
  }

  std::vector<CandidatePair>& sum(const ScoreRow& row, const Ragged<ScoredEntry>& columns,
                                  std::uint32_t limit, std::uint64_t least) {
    std::size_t most = 0;
    for (const VertexId vertex : row.members()) most += columns[vertex].size();
    const auto for_each_product = [&](auto add) {
      for (std::size_t i = 0; i < row.members().size(); ++i) {
        const std::uint64_t score = row.score(i);
        for (const ScoredEntry entry : columns[row.members()[i]]) {
          if (entry.index >= limit) break;
          add(entry.index, score * entry.score);
        }
      }
    };
    if (changed_rows_ > kMostCounters / 4) {
      start(most);
      for_each_product(
          [&](std::uint32_t index, std::uint64_t product) { sums_[ids_.add(index)] += product; });
      return finish(least);
    }
    sums_.resize(changed_rows_);
    if (met_.size() < most) met_.resize(2 * most);
    std::uint32_t* met = met_.data();
    std::uint64_t* const sums = sums_.data();
    for_each_product(
        [&](std::uint32_t index, std::uint64_t product) { sums[*met++ = index] += product; });
    return collect({met_.data(), met}, sums, least);
  }

 private:
  static constexpr std::size_t kMostCounters = std::size_t{1} << 18;
  static constexpr std::size_t kMostCount = 0xFFFF;

  std::vector<CandidatePair>& count_directly(std::span<std::uint32_t> met, std::uint64_t least) {
    counters_.resize(changed_rows_);
    std::uint16_t* const counters = counters_.data();
#pragma GCC unroll 8
    for (const std::uint32_t index : met) ++counters[index];
    ahead.fetch_some();
    return collect(met, counters, least);
  }

  /// Clears the sums of `met`.
  template <class Sum>
  std::vector<CandidatePair>& collect(std::span<const std::uint32_t> met, Sum* sums,
                                      std::uint64_t least) {
    found_.clear();
#pragma GCC unroll 8
    for (const std::uint32_t index : met) {
      const std::uint64_t sum = std::exchange(sums[index], 0);
      if (sum >= least) [[unlikely]] {
        found_.push_back(CandidatePair::of(index, sum));
      }
    }
    return found_;
  }

  /// Most indices occur too rarely even when counted with those that share their low bits.
  std::span<std::uint32_t> drop_rare(std::span<std::uint32_t> met, std::uint64_t least) {
    shared_counters_.assign(std::bit_ceil(4 * met.size() + 1), 0);
    std::uint16_t* const counters = shared_counters_.data();
    const std::size_t mask = shared_counters_.size() - 1;
#pragma GCC unroll 8
    for (const std::uint32_t index : met) ++counters[index & mask];
    ahead.fetch_some();
    std::size_t count = 0;
#pragma GCC unroll 4
    for (const std::uint32_t index : met) {
      met[count] = index;
      count += std::size_t{counters[index & mask] >= least};
    }
    return met.first(count);
  }

  void start(std::size_t products) {
    const std::size_t most = std::min(products, changed_rows_);
    ids_.reset(most);
    if (sums_.size() < most) sums_.resize(2 * most);
  }

  std::vector<CandidatePair>& finish(std::uint64_t least) {
    ahead.fetch_some();
    found_.resize(ids_.size());
    std::size_t count = 0;
    for (std::size_t i = 0; i < ids_.size(); ++i) {
      found_[count] = CandidatePair::of(ids_.keys()[i], sums_[i]);
      count += std::size_t{std::exchange(sums_[i], 0) >= least};
    }
    found_.resize(count);
    return found_;
  }

  std::size_t changed_rows_;
  std::vector<IdList> lists_;
  Buffer<std::uint32_t> met_;

  std::vector<std::uint16_t> counters_;  // Zero between rows, as are the sums.
  std::vector<std::uint16_t> shared_counters_;
  LocalIds ids_;
  std::vector<std::uint64_t> sums_;
  std::vector<CandidatePair> found_;
};

}  // namespace pcma
