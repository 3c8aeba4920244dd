#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "core/memory.hpp"
#include "core/rows.hpp"

namespace pcma {

/// Makes the system hand over the huge pages of fresh memory, on all threads. Its values are lost.
inline void touch_pages(std::span<std::byte> memory, const Context& context) {
  if (memory.size() < kHugePage) return;
  for_chunks(context, memory.size(), kHugePage,
             [&](const Chunk& page) { memory[page.begin] = std::byte{}; });
}

/// A stable parallel counting sort: row `k` of the result holds the values emitted under key `k`,
/// in the order of their items.
///
/// `source(item, emit)` calls `emit(key, value)` any number of times, and is run twice an item.
/// Values go to a few hundred buckets first, and each bucket is then sorted within the cache.
/// Scattering straight to the rows would miss the cache on every write, and need atomics.
template <class T, class Source>
Ragged<T> group_by_key(const Context& context, std::size_t key_count, std::size_t item_count,
                       Source source) {
  const int shift = std::clamp(static_cast<int>(std::bit_width(key_count)) - 8, 0, 16);
  const std::size_t bucket_keys = std::size_t{1} << shift;
  const std::size_t buckets = ceil_div(key_count, bucket_keys);
  const std::size_t grain = ceil_div(item_count + 1, std::max(64U, 8 * worker_count(context)));

  std::vector<std::vector<std::uint64_t>> cursors(ceil_div(item_count, grain));
  for_chunks(context, item_count, grain, [&](const Chunk& chunk) {
    std::vector<std::uint64_t> sizes(buckets);
    for (std::size_t item = chunk.begin; item < chunk.end; ++item) {
      source(item, [&](std::uint32_t key, const T& /*value*/) { ++sizes[key >> shift]; });
    }
    cursors[chunk.index] = std::move(sizes);
  });
  std::vector<std::uint64_t> bucket_start(buckets + 1);
  std::uint64_t total = 0;
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    for (auto& cursor : cursors) total += std::exchange(cursor[bucket], total);
    bucket_start[bucket + 1] = total;
  }

  Buffer<T> values(total);
  Buffer<std::uint16_t> low_keys(total);
  // The first chunk writes to every bucket, and so would have to clear all the huge pages alone.
  touch_pages(std::as_writable_bytes(std::span(values)), context);
  touch_pages(std::as_writable_bytes(std::span(low_keys)), context);
  for_chunks(context, item_count, grain, [&](const Chunk& chunk) {
    std::uint64_t* cursor = cursors[chunk.index].data();
    for (std::size_t item = chunk.begin; item < chunk.end; ++item) {
      source(item, [&](std::uint32_t key, const T& value) {
        const std::uint64_t place = cursor[key >> shift]++;
        values[place] = value;
        low_keys[place] = static_cast<std::uint16_t>(key & (bucket_keys - 1));
      });
    }
  });

  Buffer<std::uint64_t> offsets(key_count + 1);
  offsets[0] = 0;
  PerWorker<Buffer<T>> copies(context);
  for_chunks(context, key_count, bucket_keys, [&](const Chunk& keys) {
    const std::uint64_t begin = bucket_start[keys.index];
    const std::uint64_t end = bucket_start[keys.index + 1];
    // Each cursor starts at its row's start, and so stops at its row's end.
    std::uint64_t* cursor = offsets.data() + keys.begin + 1;
    std::fill_n(cursor, keys.size(), 0);
    for (std::uint64_t i = begin; i < end; ++i) ++cursor[low_keys[i]];
    std::exclusive_scan(cursor, cursor + keys.size(), cursor, begin);
    Buffer<T>& copy = copies.get(keys);
    copy.resize(end - begin);
    std::copy_n(values.data() + begin, end - begin, copy.data());
    for (std::uint64_t i = begin; i < end; ++i) values[cursor[low_keys[i]]++] = copy[i - begin];
  });
  return detail::RaggedAccess::adopt(std::move(offsets), std::move(values));
}

/// For each value below `value_count`, the rows that hold it, ascending.
inline Ragged<std::uint32_t> transpose(const Context& context, const Ragged<std::uint32_t>& rows,
                                       std::size_t value_count) {
  return group_by_key<std::uint32_t>(context, value_count, rows.size(),
                                     [&](std::size_t row, auto emit) {
                                       for (const std::uint32_t value : rows[row])
                                         emit(value, static_cast<std::uint32_t>(row));
                                     });
}

}  // namespace pcma
