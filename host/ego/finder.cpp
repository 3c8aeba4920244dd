#include "ego/finder.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>

#include "ego/rules.hpp"

namespace pcma {
namespace {

using Bits = std::span<const std::uint64_t>;

std::uint32_t count_shared(Bits a, Bits b) {
  std::uint32_t count = 0;
  for (std::size_t word = 0; word < a.size(); ++word) count += std::popcount(a[word] & b[word]);
  return count;
}

bool has(Bits set, std::uint32_t i) { return (set[i / 64] >> (i % 64) & 1) != 0; }

}  // namespace

void PartialFinder::find(const EgoNetwork& network, PartialCommunities& partials,
                         const Context& context) {
  if (network.neighbours.empty()) return;
  colours_ = colour_count(options_, network.size(), network.edges.size());
  words_ = ceil_div(network.size(), 64);
  colour_by_best_fit(network, context);
  merge_overlapping_colours();
  emit(network, partials);
}

void PartialFinder::colour_by_best_fit(const EgoNetwork& network, const Context& context) {
  if (colours_ == 1) {
    bits_.assign(words_, ~std::uint64_t{0});
    bits_.back() >>= 64 * words_ - network.size();
    return;
  }
  double best = -std::numeric_limits<double>::infinity();
  em_.prepare(network, colours_);
  for (std::uint32_t restart = 0; restart < options_.restarts; ++restart) {
    check_stop(context);
    const EndsTable ends =
        em_.fit({colours_, start_key(options_.seed, network.ego, restart), options_.max_iterations,
                 static_cast<float>(options_.tolerance), network.ahead});
    const double likelihood = options_.restarts > 1 ? log_likelihood(network, ends) : 0;
    if (likelihood <= best) continue;
    best = likelihood;
    assign_colours(ends, network.size());
  }
}

void PartialFinder::assign_colours(const EndsTable& table, std::uint32_t size) {
  bits_.assign(colours_ * words_, 0);
  const auto min_belonging = static_cast<float>(options_.min_belonging);
  for (std::size_t word = 0; word < words_; ++word) {
    const std::size_t count = std::min<std::size_t>(64, size - 64 * word);
    const float* const ends = table[64 * word].data();
    std::array<float, 64> needed = {};
    for (std::uint32_t z = 0; z < colours_; ++z) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < count; ++i) needed[i] += ends[i * table.stride + z];
    }
    for (float& total : needed) total *= min_belonging;
    for (std::uint32_t z = 0; z < colours_; ++z) {
      std::uint64_t bits = 0;
#pragma GCC unroll 4
      for (std::size_t i = count; i != 0; --i)
        bits = 2 * bits + std::uint64_t{ends[(i - 1) * table.stride + z] > needed[i - 1]};
      members(z)[word] = bits;
    }
  }
}

// The pair that overlaps most merges first, and of equal pairs the first.
void PartialFinder::merge_overlapping_colours() {
  std::array<std::uint32_t, kMaxColours> sizes = {};
  for (std::uint32_t z = 0; z < colours_; ++z) sizes[z] = count_shared(members(z), members(z));
  while (true) {
    struct {
      std::uint64_t shared = 0, smaller = 1;
      std::uint32_t a = 0, b = 0;
    } best;
    for (std::uint32_t a = 0; a < colours_; ++a) {
      for (std::uint32_t b = a + 1; b < colours_ && sizes[a] != 0; ++b) {
        const std::uint64_t shared = count_shared(members(a), members(b));
        const std::uint64_t smaller = std::min(sizes[a], sizes[b]);
        if (shared * best.smaller > best.shared * smaller) best = {shared, smaller, a, b};
      }
    }
    if (!overlap_too_much(best.shared, best.smaller, options_)) return;
    for (std::size_t word = 0; word < words_; ++word) {
      members(best.a)[word] |= std::exchange(members(best.b)[word], 0);
    }
    sizes[best.a] += std::exchange(sizes[best.b], 0) - best.shared;
  }
}

void PartialFinder::emit(const EgoNetwork& network, PartialCommunities& partials) {
  for (std::uint32_t z = 0; z < colours_; ++z) {
    const Bits set = members(z);
    row_.clear();
    for (std::size_t word = 0; word < words_; ++word) {
      for (std::uint64_t rest = set[word]; rest != 0; rest &= rest - 1) {
        row_.push_back(network.neighbours[word * 64 + std::countr_zero(rest)]);
      }
    }
    const auto is_inside = [&](Edge e) { return has(set, e.source) && has(set, e.target); };
    const std::uint64_t edges =
        options_.min_density > 0 ? std::ranges::count_if(network.edges, is_inside) : 0;
    if (!is_partial_community(row_.size(), edges, options_)) continue;
    row_.insert(std::ranges::lower_bound(row_, network.ego), network.ego);
    partials.members.push_back(row_);
    partials.egos.push_back(network.ego);
  }
}

}  // namespace pcma
