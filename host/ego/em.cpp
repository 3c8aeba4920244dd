#include "ego/em.hpp"

#include <array>
#include <cmath>

#include "ego/rules.hpp"

namespace pcma {

void EgoEm::prepare(const EgoNetwork& network, std::uint32_t colours) {
  network_ = &network;
  is_tiled_ = tiles_.prepare(network, colours, EdgeEm::cost(network, colours));
}

EndsTable EgoEm::fit(const EmSettings& settings) {
  return is_tiled_ ? tiles_.fit(settings) : edges_.fit(*network_, settings);
}

double log_likelihood(const EgoNetwork& network, const EndsTable& ends) {
  std::array<float, kMaxColours> inverse_kappa = {};
  for (std::uint32_t i = 0; i <= network.size(); ++i) {
    for (std::size_t z = 0; z < ends.colours; ++z) inverse_kappa[z] += ends[i][z];
  }
  for (std::size_t z = 0; z < ends.colours; ++z) inverse_kappa[z] = 1 / inverse_kappa[z];

  // Rates are multiplied for as long as they fit, which saves most of the logarithms.
  double sum = 0;
  double product = 1;
  const auto add_edge = [&](std::uint32_t i, std::uint32_t j) {
    float rate = 0;
    for (std::size_t z = 0; z < ends.colours; ++z)
      rate += ends[i][z] * ends[j][z] * inverse_kappa[z];
    product *= rate;
    if (product < 1e-200 || product > 1e200) sum += std::log(std::exchange(product, 1));
  };
  for (std::uint32_t i = 0; i < network.size(); ++i) add_edge(i, network.size());
  for (const auto [i, j] : network.edges) add_edge(i, j);
  return sum + std::log(product);
}

}  // namespace pcma
