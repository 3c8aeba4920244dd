#pragma once

#include <cmath>
#include <vector>

#include "ego/network.hpp"
#include "ego/rules.hpp"

namespace pcma::test {

/// Ball's EM as it is written down, in double precision. The ego is the last vertex.
class ReferenceEm {
 public:
  ReferenceEm(const EgoNetwork& network, std::uint32_t colours, std::uint32_t key)
      : edges_(network.edges.begin(), network.edges.end()),
        ends_(network.size() + 1, std::vector<double>(colours)) {
    for (std::uint32_t i = 0; i < network.size(); ++i) edges_.push_back({i, network.size()});
    for (std::uint32_t i = 0; i < ends_.size(); ++i) {
      for (std::uint32_t z = 0; z < colours; ++z) ends_[i][z] = start_ends(key, i, z);
    }
  }

  /// Returns the log-likelihood of the state that it started from.
  double iterate() {
    const std::size_t colours = ends_.front().size();
    std::vector<double> kappa(colours);
    for (const auto& row : ends_) {
      for (std::size_t z = 0; z < colours; ++z) kappa[z] += row[z];
    }
    std::vector next(ends_.size(), std::vector<double>(colours));
    double log_likelihood = 0;
    for (const auto [i, j] : edges_) {
      double rate = 0;
      for (std::size_t z = 0; z < colours; ++z) rate += ends_[i][z] * ends_[j][z] / kappa[z];
      for (std::size_t z = 0; z < colours; ++z) {
        const double share = ends_[i][z] * ends_[j][z] / kappa[z] / rate;
        next[i][z] += share;
        next[j][z] += share;
      }
      log_likelihood += std::log(rate);
    }
    ends_ = next;
    return log_likelihood;
  }

  double ends(std::uint32_t vertex, std::uint32_t colour) const { return ends_[vertex][colour]; }

 private:
  std::vector<Edge> edges_;
  std::vector<std::vector<double>> ends_;
};

}  // namespace pcma::test
