#include "core/rows.hpp"

namespace pcma {

Buffer<std::uint64_t> running_sums_by_chunk(
    const Context& context, std::size_t count,
    const std::function<void(Range, std::uint64_t*)>& sum_chunk) {
  const std::size_t grain = even_grain(count, 8192);
  Buffer<std::uint64_t> sums(count + 1);
  sums[0] = 0;
  std::vector<std::uint64_t> bases(ceil_div(count, grain));
  for_chunks(context, count, grain, [&](const Chunk& chunk) {
    sum_chunk(chunk, &sums[chunk.begin + 1]);
    bases[chunk.index] = sums[chunk.end];
  });
  std::exclusive_scan(bases.begin(), bases.end(), bases.begin(), std::uint64_t{0});
  for_chunks(context, count, grain, [&](const Chunk& chunk) {
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) sums[i + 1] += bases[chunk.index];
  });
  return sums;
}

Buffer<std::uint32_t> indices_of_steps(const Context& context, const Buffer<std::uint64_t>& sums) {
  Buffer<std::uint32_t> indices(sums.back());
  for_each_index(context, sums.size() - 1, [&](std::size_t i) {
    if (sums[i] != sums[i + 1]) indices[sums[i]] = static_cast<std::uint32_t>(i);
  });
  return indices;
}

}  // namespace pcma
