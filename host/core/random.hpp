#pragma once

#include <cmath>
#include <cstdint>

#include "core/portable.hpp"

// Random numbers are functions of a key and a counter, so they do not depend on who draws them or
// when. The distributions are our own because the standard ones differ between libraries.

namespace pcma {

/// SplitMix64's finaliser: a bijection in which every input bit affects every output bit.
PCMA_PORTABLE std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL;
  x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL;
  return x ^ (x >> 31);
}

/// The key of the `index`th stream under `key`.
PCMA_PORTABLE std::uint64_t subkey(std::uint64_t key, std::uint64_t index) {
  return scramble(scramble(key) + (index + 1) * 0x9E3779B97F4A7C15ULL);
}

class Random {
 public:
  explicit Random(std::uint64_t key) : state_(scramble(key)) {}

  std::uint64_t bits() { return scramble(state_ += 0x9E3779B97F4A7C15ULL); }

  /// Uniform on [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  /// Uniform on 0..bound, excluding `bound`.
  std::uint64_t below(std::uint64_t bound) {
    return static_cast<std::uint64_t>((static_cast<__uint128_t>(bits()) * bound) >> 64);
  }

  double exponential() { return -std::log(1 - uniform()); }

  /// Takes time linear in `mean`.
  std::uint64_t poisson(double mean) {
    std::uint64_t arrivals = 0;
    for (double left = mean - exponential(); left > 0; ++arrivals) left -= exponential();
    return arrivals;
  }

 private:
  std::uint64_t state_;
};

}  // namespace pcma
