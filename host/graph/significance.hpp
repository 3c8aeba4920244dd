#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

// How surprising a set of vertices is in a random graph with the same degrees. All logs are
// natural.

namespace pcma {

/// The cost of naming `chosen` of `all` things.
inline double log_choose(std::uint64_t all, std::uint64_t chosen) {
  // Not std::lgamma, which writes to a global.
  const auto log_factorial = [](std::uint64_t n) {
    int sign = 0;
    return lgamma_r(static_cast<double>(n) + 1, &sign);
  };
  return log_factorial(all) - log_factorial(chosen) - log_factorial(all - chosen);
}

inline double log_ratio_term(double seen, double expected) {
  return seen > 0 ? seen * std::log(seen / expected) : 0;
}

/// A graph cut in two.
struct Cut {
  double volume;       ///< The edge ends on one side,
  double rest_volume;  ///< and on the other.
  double edges;        ///< The edges across.

  double expected_edges() const { return volume * rest_volume / (volume + rest_volume); }

  /// The log-likelihood ratio of two blocks against none, or 0 unless they keep to themselves.
  double surprise() const {
    if (!(edges < expected_edges())) return 0;
    const double all = volume + rest_volume;
    return log_ratio_term(edges, expected_edges()) +
           log_ratio_term(volume - edges, volume * volume / all) / 2 +
           log_ratio_term(rest_volume - edges, rest_volume * rest_volume / all) / 2;
  }
};

}  // namespace pcma
