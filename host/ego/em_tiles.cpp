// The EM over tiles of the adjacency matrix.
//
// An iteration is k[i][z] ← a[i][z] · Σ_j k[j][z] / (a[i]·k[j]) over the neighbours j of i, with
// a[i][z] = k[i][z]/κ[z]. Each lane sums for one i, and fetches its k[j] by permuting a vector. So
// every edge is worked twice, but nothing is scattered and nothing is summed across lanes.

#include "ego/em_tiles.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "ego/rules.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ego/em_tiles.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcma::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, 16>;
using Vec = hn::Vec<Tag>;
constexpr Tag kTag;
constexpr std::size_t kLanes = hn::MaxLanes(kTag);

/// k is stored by block of rows, then by colour, then by lane.
template <std::size_t kWidth>
class TileKernel {
 public:
  TileKernel(const Tiles& tiles, float* state, const EmSettings& settings)
      : tiles_(tiles), settings_(settings), now_(state), next_(state + tiles.blocks * kBlock) {}

  HWY_INLINE void run(float* ends) {
    start();
    for (std::uint32_t iteration = 0; iteration < settings_.max_iterations; ++iteration) {
      if (settings_.ahead != nullptr) settings_.ahead->fetch_some();
      if (iterate() <= settings_.tolerance) break;
    }
    for (std::size_t row = 0; row < tiles_.size; ++row) {
      const float* k = now_ + row / kLanes * kBlock + row % kLanes;
      for (std::size_t z = 0; z < kWidth; ++z)
        ends[tiles_.vertices[row] * kWidth + z] = k[z * kLanes];
    }
    std::ranges::copy(ego_, ends + tiles_.size * kWidth);
  }

 private:
  static constexpr std::size_t kBlock = kWidth * kLanes;

  /// 1 in the lanes of `block` that hold a neighbour, and 0 in the padding.
  HWY_INLINE Vec in_use(std::size_t block) const {
    const auto rows_left =
        static_cast<float>(static_cast<std::int32_t>(tiles_.size - block * kLanes));
    return IfThenElseZero(Iota(kTag, 0) < Set(kTag, rows_left), Set(kTag, 1));
  }

  HWY_INLINE void start() {
    for (std::uint32_t z = 0; z < kWidth; ++z) {
      Vec kappa = Zero(kTag);
      for (std::size_t block = 0; block < tiles_.blocks; ++block) {
        float* k = now_ + block * kBlock + z * kLanes;
        const std::uint32_t* vertices = tiles_.vertices.data() + block * kLanes;
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          k[lane] = start_ends(settings_.start_key, vertices[lane], z);
        }
        Store(Max(Load(kTag, k) * in_use(block), Set(kTag, kMinEnds)), kTag, k);
        kappa += Load(kTag, k);
      }
      ego_[z] = start_ends(settings_.start_key, tiles_.size, z);
      set_kappa(z, kappa);
    }
  }

  HWY_INLINE void set_kappa(std::size_t z, Vec of_neighbours) {
    const float kappa = GetLane(SumOfLanes(kTag, of_neighbours)) + ego_[z];
    inverse_kappa_[z] = z < settings_.colours ? 1 / kappa : 0;
  }

  // Returns the largest change in k.
  HWY_INLINE float iterate() {
    Vec kappa[kWidth];
    Vec ego_sum[kWidth];
    for (std::size_t z = 0; z < kWidth; ++z) kappa[z] = ego_sum[z] = Zero(kTag);
    Vec change = Zero(kTag);
    std::size_t step = 0;
    for (std::size_t block = 0; block < tiles_.blocks; ++block) {
      const float* k = now_ + block * kBlock;
      Vec a[kWidth];
      Vec sum[kWidth];
      Vec other[kWidth];
      for (std::size_t z = 0; z < kWidth; ++z) {
        a[z] = Load(kTag, k + z * kLanes) * Set(kTag, inverse_kappa_[z]);
        other[z] = Set(kTag, ego_[z]);
      }
      const Vec spoke = in_use(block) * inverse_dot(a, other);
      for (std::size_t z = 0; z < kWidth; ++z) {
        sum[z] = spoke * other[z];
        ego_sum[z] = MulAdd(spoke, a[z], ego_sum[z]);
      }

      for (const std::size_t end = tiles_.block_ends[block]; step != end; ++step) {
        const float* columns = now_ + tiles_.column_offsets[step];
        const auto lanes = SetTableIndices(kTag, tiles_.columns + step * kLanes);
        for (std::size_t z = 0; z < kWidth; ++z) {
          other[z] = TableLookupLanes(Load(kTag, columns + z * kLanes), lanes);
        }
        const Vec weight = Load(kTag, tiles_.weights + step * kLanes) * inverse_dot(a, other);
        for (std::size_t z = 0; z < kWidth; ++z) sum[z] = MulAdd(weight, other[z], sum[z]);
      }

      for (std::size_t z = 0; z < kWidth; ++z) {
        const Vec ends = Max(a[z] * sum[z], Set(kTag, kMinEnds));
        change = Max(change, AbsDiff(ends, Load(kTag, k + z * kLanes)));
        Store(ends, kTag, next_ + block * kBlock + z * kLanes);
        kappa[z] += ends;
      }
    }
    std::swap(now_, next_);

    float largest = GetLane(MaxOfLanes(kTag, change));
    for (std::size_t z = 0; z < kWidth; ++z) {
      const float share = z < settings_.colours ? GetLane(SumOfLanes(kTag, ego_sum[z])) : 0;
      const float ends = std::max(ego_[z] * share, kMinEnds);
      largest = std::max(largest, std::abs(ends - std::exchange(ego_[z], ends)));
      set_kappa(z, kappa[z]);
    }
    return largest;
  }

  // A division would take as long as the rest of a step. 12 bits are plenty: the error scales the
  // edge, not its split, and the next iteration starts afresh.
  static HWY_INLINE Vec inverse_dot(const Vec (&a)[kWidth], const Vec (&b)[kWidth]) {
    Vec sum = a[0] * b[0];
    for (std::size_t z = 1; z < kWidth; ++z) sum = MulAdd(a[z], b[z], sum);
    return ApproximateReciprocal(sum);
  }

  const Tiles& tiles_;
  EmSettings settings_;
  float* now_;
  float* next_;
  std::array<float, kWidth> ego_ = {};
  std::array<float, kWidth> inverse_kappa_ = {};  // 0 for the colours past K.
};

template <std::size_t... kWidths>
void run_at_width(const Tiles& tiles, float* state, const EmSettings& settings, float* ends,
                  std::index_sequence<kWidths...> /*widths*/) {
  if constexpr (kLanes >= 8) {
    ((tiles.width == kWidths ? TileKernel<kWidths>(tiles, state, settings).run(ends) : void()),
     ...);
  }
}

void iterate_tiles(const Tiles& tiles, float* state, const EmSettings& settings, float* ends) {
  run_at_width(tiles, state, settings, ends, TileWidths{});
}

std::size_t tile_side() { return kLanes; }

}  // namespace
}  // namespace pcma::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcma {
namespace {

// The count of each row in each tile grows with the square of this.
constexpr std::size_t kMaxTiledSize = 2048;

// From this width on a step spills registers, and takes longer than its instructions would.
constexpr std::size_t kSpillingWidth = 12;
constexpr double kSpillingCost = 1.35;

// Processors with 8 lanes have half the registers, too.
constexpr std::size_t kMaxWidthOfEightLanes = 12;

/// The narrowest kernel that holds `colours`, or 0.
template <std::size_t... kWidths>
std::size_t width_for(std::size_t colours, std::index_sequence<kWidths...> /*widths*/) {
  for (const std::size_t width : {kWidths...}) {
    if (colours <= width) return width;
  }
  return 0;
}

}  // namespace

HWY_EXPORT(iterate_tiles);
HWY_EXPORT(tile_side);

bool TileEm::prepare(const EgoNetwork& network, std::uint32_t colours, double most_cost) {
  const std::size_t lanes = HWY_DYNAMIC_DISPATCH(tile_side)();
  tiles_.size = network.size();
  tiles_.blocks = ceil_div(tiles_.size, lanes);
  tiles_.width = width_for(colours, TileWidths{});
  if (lanes < 8 || tiles_.width == 0 || tiles_.size > kMaxTiledSize) return false;
  if (lanes == 8 && tiles_.width > kMaxWidthOfEightLanes) return false;

  if (tiles_.width >= kSpillingWidth) most_cost /= kSpillingCost;
  const auto width = static_cast<double>(tiles_.width);
  const double most_steps = (most_cost - (13.0 * tiles_.blocks + 24) * width) / (3 * width + 7);
  if (most_steps < 2.0 * network.edges.size() / lanes) return false;
  order_by_degree(network);
  tiles_.vertices.resize(tiles_.blocks * lanes, 0);
  return lanes == 8 ? lay_out<8>(network, most_steps) : lay_out<16>(network, most_steps);
}

// Rows of like degree share a tile, which leaves fewer lanes idle.
void TileEm::order_by_degree(const EgoNetwork& network) {
  const std::uint32_t size = network.size();
  starts_.assign(size + 1, 0);
  for (const std::uint32_t degree : network.degrees) ++starts_[size - degree];
  std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), 0U);
  row_of_.resize(size);
  tiles_.vertices.resize(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    tiles_.vertices[row_of_[i] = starts_[size - network.degrees[i]]++] = i;
  }
}

template <std::size_t kLanes>
bool TileEm::lay_out(const EgoNetwork& network, double most_steps) {
  const std::size_t blocks = tiles_.blocks;
  cursors_.assign(blocks * blocks * kLanes, 0);
  const auto for_each_entry = [&, cursors = cursors_.data(), row_of = row_of_.data()](auto visit) {
    for (const auto [source, target] : network.edges) {
      const std::size_t i = row_of[source];
      const std::size_t j = row_of[target];
      visit(cursors[j / kLanes * blocks * kLanes + i], j % kLanes);
      visit(cursors[i / kLanes * blocks * kLanes + j], i % kLanes);
    }
  };
  for_each_entry([](std::int32_t& count, std::size_t /*column*/) { ++count; });

  // Each row's count becomes the place of its first entry.
  tiles_.block_ends.resize(blocks);
  tiles_.column_offsets.resize(
      static_cast<std::size_t>(std::min(most_steps, 2.0 * network.edges.size())) + kLanes);
  std::size_t steps = 0;
  for (std::size_t row_block = 0; row_block < blocks; ++row_block) {
    for (std::size_t column_block = 0; column_block < blocks; ++column_block) {
      std::int32_t* cursors = cursors_.data() + (column_block * blocks + row_block) * kLanes;
      std::int32_t fullest = 0;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        fullest = std::max(fullest, std::exchange(cursors[lane], steps * kLanes + lane));
      }
      std::fill_n(tiles_.column_offsets.data() + steps, kLanes,
                  column_block * tiles_.width * kLanes);
      steps += fullest;
      if (static_cast<double>(steps) > most_steps) return false;
    }
    tiles_.block_ends[row_block] = steps;
  }

  std::int32_t* const columns = tiles_.columns = columns_.at_least(steps * kLanes);
  float* const weights = tiles_.weights = weights_.at_least(steps * kLanes);
  std::fill_n(columns, steps * kLanes, 0);
  std::fill_n(weights, steps * kLanes, 0.0F);
  for_each_entry([&](std::int32_t& cursor, std::size_t column) {
    const std::int32_t place = std::exchange(cursor, cursor + kLanes);
    columns[place] = static_cast<std::int32_t>(column);
    weights[place] = 1;
  });
  return true;
}

EndsTable TileEm::fit(const EmSettings& settings) {
  ends_.resize((tiles_.size + 1) * tiles_.width);
  float* const state = state_.at_least(2 * tiles_.vertices.size() * tiles_.width);
  HWY_DYNAMIC_DISPATCH(iterate_tiles)(tiles_, state, settings, ends_.data());
  return {ends_.data(), tiles_.width, settings.colours};
}

}  // namespace pcma
#endif
