// The EM over a list of edges, which suits any ego network and any instruction set.
//
// With θ[i][z] = k[i][z]/√κ[z], an iteration is k[i][z] ← θ[i][z] · Σ_j θ[j][z] / (θ[i]·θ[j]) over
// the neighbours j of i. A vertex's row holds its θ and that sum side by side, a colour a lane.
// The cost of an edge is the horizontal sum and the division, so edges go four at a time and share
// one of each.

#include "ego/em_edges.hpp"

#include <algorithm>

#include "ego/rules.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ego/em_edges.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pcma::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, 8>;
using Vec = hn::Vec<Tag>;
constexpr Tag kTag;
constexpr std::size_t kLanes = hn::MaxLanes(kTag);
constexpr std::size_t kGroup = EdgeEm::kGroup;

// Replaces each of four vectors by the reciprocal of its sum, in every lane. The padding's sums
// are zero, and a tiny addend keeps their reciprocals finite.
HWY_INLINE void invert_sums(Vec (&v)[kGroup]) {
  const Vec one = Set(kTag, 1);
  const Vec tiny = Set(kTag, 1e-30F);
#if HWY_TARGET == HWY_SCALAR
  for (Vec& sum : v) sum = one / (sum + tiny);
#else
  const Vec even = InterleaveLower(kTag, v[0], v[2]) + InterleaveUpper(kTag, v[0], v[2]);
  const Vec odd = InterleaveLower(kTag, v[1], v[3]) + InterleaveUpper(kTag, v[1], v[3]);
  Vec sums = InterleaveLower(kTag, even, odd) + InterleaveUpper(kTag, even, odd);
  if constexpr (kLanes == 8) sums += SwapAdjacentBlocks(sums);
  const Vec inverses = one / (sums + tiny);
  v[0] = hn::Broadcast<0>(inverses);
  v[1] = hn::Broadcast<1>(inverses);
  v[2] = hn::Broadcast<2>(inverses);
  v[3] = hn::Broadcast<3>(inverses);
#endif
}

/// The EM on rows of `kWidth` values of θ (or k, between iterations) and `kWidth` sums.
template <std::size_t kWidth>
class Kernel {
 public:
  Kernel(float* rows, std::size_t size, std::span<const Edge> edges)
      : rows_(rows), size_(size), edges_(edges) {}

  HWY_INLINE void run(const EmSettings& settings) {
    start(settings);
    for (std::uint32_t iteration = 0; iteration < settings.max_iterations; ++iteration) {
      if (settings.ahead != nullptr) settings.ahead->fetch_some();
      add_spokes();
      add_edges();
      if (update() <= settings.tolerance) break;
    }
    for (std::size_t v = 0; v < kVectors; ++v) store(ego_[v], neighbour(size_), v);
  }

 private:
  static constexpr std::size_t kVectors = kWidth / kLanes;
  static constexpr std::size_t kStride = 2 * kWidth;

  static HWY_INLINE Vec load(const float* row, std::size_t v) {
    return Load(kTag, row + v * kLanes);
  }
  static HWY_INLINE void store(Vec value, float* row, std::size_t v) {
    Store(value, kTag, row + v * kLanes);
  }
  float* neighbour(std::size_t i) const { return rows_ + i * kStride; }

  HWY_INLINE void start(const EmSettings& settings) {
    for (std::uint32_t i = 0; i <= size_; ++i) {
      for (std::uint32_t z = 0; z < kWidth; ++z) {
        neighbour(i)[z] = start_ends(settings.start_key, i, z);
      }
    }
    for (std::size_t v = 0; v < kVectors; ++v) {
      const auto colour = Iota(kTag, static_cast<float>(v * kLanes));
      in_use_[v] = IfThenElseZero(colour < Set(kTag, settings.colours), Set(kTag, 1));
      kappa_[v] = Zero(kTag);
      for (std::size_t i = 0; i <= size_; ++i) kappa_[v] += load(neighbour(i), v);
      ego_[v] = load(neighbour(size_), v);
    }
    // The ego lives in registers, and its row and the next serve as padding.
    std::fill_n(neighbour(size_), kGroup * kStride, 0.0F);
  }

  // Turns k into θ, and starts each sum with the edge to the ego.
  HWY_INLINE void add_spokes() {
    Vec scale[kVectors];
    for (std::size_t v = 0; v < kVectors; ++v) {
      root_kappa_[v] = Sqrt(kappa_[v]);
      scale[v] = in_use_[v] / root_kappa_[v];
      ego_[v] *= scale[v];
      ego_sum_[v] = Zero(kTag);
    }
    for (std::size_t i = 0; i < size_; i += kGroup) {
      Vec theta[kGroup][kVectors];
      Vec weight[kGroup];
      for (std::size_t g = 0; g < kGroup; ++g) {
        for (std::size_t v = 0; v < kVectors; ++v) {
          theta[g][v] = load(neighbour(i + g), v) * scale[v];
          store(theta[g][v], neighbour(i + g), v);
          weight[g] = v == 0 ? theta[g][v] * ego_[v] : MulAdd(theta[g][v], ego_[v], weight[g]);
        }
      }
      invert_sums(weight);
      for (std::size_t v = 0; v < kVectors; ++v) {
        for (std::size_t g = 0; g < kGroup; ++g) {
          store(weight[g] * ego_[v], neighbour(i + g) + kWidth, v);
        }
        ego_sum_[v] += MulAdd(weight[0], theta[0][v], weight[1] * theta[1][v]) +
                       MulAdd(weight[2], theta[2][v], weight[3] * theta[3][v]);
      }
    }
  }

  HWY_INLINE void add_edges() {
    float* const rows = rows_;
    const Edge* const end = edges_.data() + edges_.size();
    for (const Edge* group = edges_.data(); group != end; group += kGroup) {
      float* a[kGroup];
      float* b[kGroup];
      Vec theta_a[kGroup][kVectors];
      Vec theta_b[kGroup][kVectors];
      Vec weight[kGroup];
      for (std::size_t g = 0; g < kGroup; ++g) {
        a[g] = rows + group[g].source;
        b[g] = rows + group[g].target;
        for (std::size_t v = 0; v < kVectors; ++v) {
          theta_a[g][v] = load(a[g], v);
          theta_b[g][v] = load(b[g], v);
          weight[g] = v == 0 ? theta_a[g][v] * theta_b[g][v]
                             : MulAdd(theta_a[g][v], theta_b[g][v], weight[g]);
        }
      }
      invert_sums(weight);
      for (std::size_t g = 0; g < kGroup; ++g) {
        for (std::size_t v = 0; v < kVectors; ++v) {
          store(MulAdd(weight[g], theta_b[g][v], load(a[g] + kWidth, v)), a[g] + kWidth, v);
          store(MulAdd(weight[g], theta_a[g][v], load(b[g] + kWidth, v)), b[g] + kWidth, v);
        }
      }
    }
  }

  // Turns θ and the sums into the next k, and returns the largest change.
  HWY_INLINE float update() {
    const Vec floor = Set(kTag, kMinEnds);
    Vec change = Zero(kTag);
    for (std::size_t v = 0; v < kVectors; ++v) {
      const Vec root_kappa = root_kappa_[v];
      const auto next_ends = [&](Vec theta, Vec sum) HWY_ATTR {
        const Vec ends = Max(theta * sum, floor);
        change = Max(change, Abs(NegMulAdd(theta, root_kappa, ends)));
        return ends;
      };
      Vec kappa = ego_[v] = next_ends(ego_[v], ego_sum_[v]);
      float* const end = neighbour(size_);
      for (float* row = rows_; row != end; row += kStride) {
        const Vec ends = next_ends(load(row, v), load(row + kWidth, v));
        store(ends, row, v);
        kappa += ends;
      }
      kappa_[v] = kappa;
    }
    return GetLane(MaxOfLanes(kTag, change));
  }

  float* rows_;
  std::size_t size_;
  std::span<const Edge> edges_;
  Vec in_use_[kVectors] = {};  // 1 in the lanes of the K colours, 0 in the rest.
  Vec kappa_[kVectors] = {};
  Vec root_kappa_[kVectors] = {};
  Vec ego_[kVectors] = {};
  Vec ego_sum_[kVectors] = {};
};

void iterate(float* rows, std::size_t size, std::span<const Edge> edges,
             const EmSettings& settings) {
  if (settings.colours <= 8) return Kernel<8>(rows, size, edges).run(settings);
  if (settings.colours <= 16) return Kernel<16>(rows, size, edges).run(settings);
  if (settings.colours <= 24) return Kernel<24>(rows, size, edges).run(settings);
  return Kernel<32>(rows, size, edges).run(settings);
}

std::string_view target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace
}  // namespace pcma::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcma {

HWY_EXPORT(iterate);
HWY_EXPORT(target_name);

EndsTable EdgeEm::fit(const EgoNetwork& network, const EmSettings& settings) {
  const auto stride = static_cast<std::uint32_t>(16 * ceil_div(settings.colours, 8));
  float* const rows = rows_.at_least((network.size() + kGroup) * stride);

  // A group takes an edge from each quarter of the list. Neighbouring edges share a source, and
  // would wait for each other's stores.
  const std::size_t groups = ceil_div(network.edges.size(), kGroup);
  const Edge padding{network.size(), network.size() + 1};
  edges_.resize(groups * kGroup);
  for (std::size_t g = 0, e = 0; g < kGroup; ++g) {
    for (std::size_t group = 0; group < groups; ++group, ++e) {
      const Edge edge = e < network.edges.size() ? network.edges[e] : padding;
      edges_[group * kGroup + g] = {edge.source * stride, edge.target * stride};
    }
  }
  HWY_DYNAMIC_DISPATCH(iterate)(rows, network.size(), edges_, settings);
  return {rows, stride, settings.colours};
}

double EdgeEm::cost(const EgoNetwork& network, std::uint32_t colours) {
  const auto vectors = static_cast<double>(ceil_div(colours, 8));
  return network.edges.size() * (6 + 7 * vectors) + (network.size() + 2) * (6 + 12 * vectors) + 40;
}

std::string_view simd_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace pcma
#endif
