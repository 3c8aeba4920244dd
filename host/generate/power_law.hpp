#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "core/random.hpp"

namespace pcma {

/// Whole numbers from `lowest` to `highest`, with chances in proportion to x^-exponent.
class PowerLaw {
 public:
  /// `share_of_lowest` scales the chance of the lowest number.
  PowerLaw(std::uint32_t lowest, std::uint32_t highest, double exponent, double share_of_lowest = 1)
      : lowest_(lowest), sums_(highest - lowest + 1) {
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] = weight(lowest + i, exponent);
    sums_[0] *= share_of_lowest;
    std::partial_sum(sums_.begin(), sums_.end(), sums_.begin());
  }

  /// The law whose lower end gives it exactly `mean`, if 1 is low enough for that.
  static std::optional<PowerLaw> with_mean(double mean, std::uint32_t highest, double exponent) {
    double surplus = 0;  // Over `mean`, of the numbers taken so far.
    for (std::uint32_t lowest = highest; lowest > 0; --lowest) {
      const double lack = weight(lowest, exponent) * (mean - lowest);
      if (lack >= surplus)
        return PowerLaw(lowest, highest, exponent, lack > 0 ? surplus / lack : 1);
      surplus -= lack;
    }
    return {};
  }

  std::uint32_t operator()(Random& random) const {
    const auto above =
        std::upper_bound(sums_.begin(), sums_.end() - 1, random.uniform() * sums_.back());
    return lowest_ + static_cast<std::uint32_t>(above - sums_.begin());
  }

 private:
  static double weight(std::size_t x, double exponent) {
    return std::pow(static_cast<double>(x), -exponent);
  }

  std::uint32_t lowest_;
  std::vector<double> sums_;
};

}  // namespace pcma
