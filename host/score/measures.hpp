#pragma once

#include "core/rows.hpp"
#include "pcma/cover.hpp"

namespace pcma {

/// A cover without empty communities, and the communities of each vertex.
struct IndexedCover {
  Cover members;
  Ragged<std::uint32_t> memberships;
};

/// Sums over one cover's communities, each against its best match in the other.
struct BestMatches {
  double entropy = 0;              ///< Σ H(X_k)
  double conditional_entropy = 0;  ///< Σ H(X_k | Y)
  double relative_entropy = 0;     ///< The mean of H(X_k | Y) / H(X_k).
  double jaccard = 0;              ///< The mean of the highest Jaccard index.
};

BestMatches match(const IndexedCover& x, const IndexedCover& y, std::uint64_t universe,
                  const Context& context);

double omega_index(const IndexedCover& x, const IndexedCover& y, std::uint64_t universe,
                   const Context& context);

}  // namespace pcma
