#pragma once

#include <algorithm>
#include <vector>

#include "core/prefetch.hpp"
#include "model/urn.hpp"

namespace pcma {

using FourFloats = float __attribute__((vector_size(16)));

/// The vectors that every processor has.
struct FourLanes {
  using Floats = FourFloats;
  using Integers = std::int32_t __attribute__((vector_size(16)));
};

/// The vectors of AVX2. Wider ones gain nothing, since few vertices have more to try.
struct EightLanes {
  using Floats = float __attribute__((vector_size(32)));
  using Integers = std::int32_t __attribute__((vector_size(32)));
};

/// What a `Decision` runs on: one core, with an urn in each lane of a vector.
template <class Lanes>
class VectorTeam {
 public:
  using Floats = Lanes::Floats;
  using Integers = Lanes::Integers;
  static constexpr Count kLanes = sizeof(Floats) / sizeof(float);

  void make_room(std::size_t communities) { weights_.resize(communities); }

  static void for_each(Count count, auto visit) {
    for (Count i = 0; i < count; ++i) visit(i);
  }

  static bool any(Count count, auto test) {
    for (Count i = 0; i < count; ++i) {
      if (test(i)) return true;
    }
    return false;
  }

  /// Calls `put(i, place)` right after each `keeps(i)` that is true, and returns their number.
  static Count pack(Count count, auto keeps, auto put) {
    Count place = 0;
    for (Count i = 0; i < count; ++i) {
      if (keeps(i)) put(i, place++);
    }
    return place;
  }

  /// The same without a branch, for a cheap `put` whose extra writes do no harm.
  static Count pack_branchless(Count count, auto keeps, auto put) {
    Count place = 0;
    for (Count i = 0; i < count; ++i) {
      const bool is_kept = keeps(i);
      put(i, place);
      place += is_kept ? 1 : 0;
    }
    return place;
  }

  static void sort(auto* items, Count count) {
    if (count > 1) std::sort(items, items + count);
  }
  static void add(Count& sum, Count amount) { sum += amount; }
  static void fetch(const void* address) { prefetch(address); }

  static Floats floats(float value) { return Floats{} + value; }
  static Integers lanes() {
    Integers numbers = {};
    for (Count lane = 0; lane < kLanes; ++lane) numbers[lane] = static_cast<std::int32_t>(lane);
    return numbers;
  }

  Floats& weight_of(Count local_id) { return weights_[local_id].lanes; }

  void evaluate(const Links& links, const Floats& background, const Floats& total, Count /*urns*/) {
    Weights* const weights = weights_.data();
    const auto likelihood = likelihood_of<Integers>(
        links, background, total,
        [weights](Count local_id) -> Floats& { return weights[local_id].lanes; });
    exponents_ = likelihood.exponent;
    inverses_ = likelihood.inverse;
  }

  /// After `evaluate`, the log of how much likelier the links are in lane `a` than in `b`.
  float log_ratio(Count a, Count b) const {
    return log_of_ratio({exponents_[a], inverses_[a]}, {exponents_[b], inverses_[b]});
  }

  /// After `evaluate`, a community's weight in the first lane.
  float base_weight(Count local_id) const { return weights_[local_id].lanes[0]; }

 private:
  // Code for a narrower processor would not align the vector by itself.
  struct alignas(sizeof(Floats)) Weights {
    Floats lanes;
  };

  alignas(sizeof(Floats)) Integers exponents_ = {};
  alignas(sizeof(Floats)) Floats inverses_ = {};
  std::vector<Weights> weights_;
};

}  // namespace pcma
