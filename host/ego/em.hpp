#pragma once

#include "ego/em_edges.hpp"
#include "ego/em_tiles.hpp"

namespace pcma {

/// Ball, Karrer and Newman's EM on one ego network at a time, in single precision.
///
/// Each edge (i, j) splits one unit over the colours in proportion to k[i][z]·k[j][z]/κ[z], where
/// κ[z] = Σ_i k[i][z], and adds its share to the next k of both ends.
class EgoEm {
 public:
  /// Takes whichever layout costs less. `network` must outlast the fits.
  void prepare(const EgoNetwork& network, std::uint32_t colours);

  /// Starts from `start_ends`. The result lasts until the next fit.
  EndsTable fit(const EmSettings& settings);

 private:
  const EgoNetwork* network_ = nullptr;
  bool is_tiled_ = false;
  EdgeEm edges_;
  TileEm tiles_;
};

/// Σ_edges log Σ_z k[i][z]·k[j][z]/κ[z]
double log_likelihood(const EgoNetwork& network, const EndsTable& ends);

}  // namespace pcma
