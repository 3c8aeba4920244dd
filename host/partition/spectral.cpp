// The Bethe Hessian is (r² − 1)·I − r·A + D, where r² is the mean excess degree. Its negative
// eigenvalues mark the blocks. With N = D + (r² − 1)·I, those are the eigenvalues above 1 of
//
//     S = r·N^(−½)·A·N^(−½),
//
// and the noise lies between −1 and 1. Chebyshev's polynomials of S stay bounded there, and grow
// quickly outside, so they filter the blocks out of a few random vectors.

#include "partition/spectral.hpp"

#include <bit>
#include <cmath>

#include "core/random.hpp"

namespace pcma {
namespace {

// One AVX register. Graphs with many more blocks need strong ones, which Louvain's method finds.
constexpr std::size_t kVectors = 8;

// Enough for an eigenvalue of 1.03 to outgrow the noise of 100,000 vertices.
constexpr int kSteps = 30;

// The cells that the signs give are rough, so vertices move for longer than usual.
constexpr int kPasses = 12;

/// One vertex's entries in all the vectors.
using Row = std::array<float, kVectors>;
using Matrix = std::array<std::array<double, kVectors>, kVectors>;

/// The inner products of the columns of `a` with those of `b`.
Matrix inner_products(const Buffer<Row>& a, const Buffer<Row>& b, const Context& context) {
  const std::size_t grain = even_grain(a.size(), 8192);
  std::vector<Matrix> parts(ceil_div(a.size(), grain));
  for_chunks(context, a.size(), grain, [&](const Chunk& chunk) {
    Matrix sums = {};
    for (std::size_t v = chunk.begin; v < chunk.end; ++v) {
      for (std::size_t i = 0; i < kVectors; ++i) {
        for (std::size_t j = 0; j < kVectors; ++j) sums[i][j] += double{a[v][i]} * b[v][j];
      }
    }
    parts[chunk.index] = sums;
  });
  Matrix sums = {};
  for (const Matrix& part : parts) {
    for (std::size_t i = 0; i < kVectors; ++i)
      std::ranges::transform(sums[i], part[i], sums[i].begin(), std::plus{});
  }
  return sums;
}

/// Gram and Schmidt's method on vectors with the inner products `gram`. Row `j` of the result gives
/// the `j`th orthonormal vector as a sum of them, or is 0 if that adds nothing to those before.
Matrix orthonormal_basis(const Matrix& gram) {
  constexpr double kRounding = 1e-10;
  const auto product = [&](const auto& a, const auto& b) {
    double sum = 0;
    for (std::size_t i = 0; i < kVectors; ++i)
      sum += a[i] * std::inner_product(b.begin(), b.end(), gram[i].begin(), 0.0);
    return sum;
  };
  Matrix basis = {};
  for (std::size_t j = 0; j < kVectors; ++j) {
    basis[j][j] = 1;
    for (std::size_t k = 0; k < j; ++k) {
      const double along = product(basis[j], basis[k]);
      for (std::size_t i = 0; i <= k; ++i) basis[j][i] -= along * basis[k][i];
    }
    const double square = product(basis[j], basis[j]);
    for (double& entry : basis[j])
      entry = square > kRounding * gram[j][j] ? entry / std::sqrt(square) : 0;
  }
  return basis;
}

void change_basis(Buffer<Row>& rows, const Matrix& basis, const Context& context) {
  std::array<Row, kVectors> factors = {};
  for (std::size_t i = 0; i < kVectors; ++i) {
    for (std::size_t j = 0; j < kVectors; ++j) factors[i][j] = static_cast<float>(basis[j][i]);
  }
  for_each_index(context, rows.size(), [&](std::size_t v) {
    Row changed = {};
    for (std::size_t i = 0; i < kVectors; ++i) {
      for (std::size_t j = 0; j < kVectors; ++j) changed[j] += rows[v][i] * factors[i][j];
    }
    rows[v] = changed;
  });
}

/// For each vertex, a factor such that S is the matrix of weights times those of its row and
/// column.
template <class Network>
Buffer<float> scales_of(const Network& network, double mean_weight) {
  double degrees = 0;
  double squares = 0;
  const auto degree = [&](VertexId v) {
    return static_cast<double>(volume_of(network, v)) / mean_weight;
  };
  for (VertexId v = 0; v < size_of(network); ++v) {
    degrees += degree(v);
    squares += degree(v) * degree(v);
  }
  const double excess = std::max(1.0, squares / degrees - 1);
  Buffer<float> scales(size_of(network));
  for (VertexId v = 0; v < scales.size(); ++v) {
    scales[v] = degree(v) == 0 ? 0
                               : static_cast<float>(std::sqrt(std::sqrt(excess) / mean_weight /
                                                              (degree(v) + excess - 1)));
  }
  return scales;
}

/// Of the rows that `links` lead to. Left to itself, the compiler adds one number at a time.
Row weighted_sum(auto links, const Buffer<Row>& rows) {
  using Half = float __attribute__((vector_size(sizeof(Row) / 2)));
  struct Halves {
    Half low, high;
  } sum = {};
  for (const auto link : links) {
    const auto [to, weight] = as_link(link);
    const auto row = std::bit_cast<Halves>(rows[to]);
    sum = {sum.low + weight * row.low, sum.high + weight * row.high};
  }
  return std::bit_cast<Row>(sum);
}

/// Each vertex's signs in the eigenvectors that stand out, as the bits of a number. Two blocks lie
/// in opposite directions, so they differ in one sign at least.
template <class Network>
Grouping sign_patterns(const Network& network, double mean_weight, std::uint64_t key,
                       const Context& context) {
  const Buffer<float> scales = scales_of(network, mean_weight);
  Buffer<Row> vectors(scales.size());
  Buffer<Row> previous(scales.size(), Row{});
  for_each_index(context, scales.size(), [&](VertexId v) {
    Random random(subkey(key, v));
    for (float& entry : vectors[v]) entry = scales[v] * static_cast<float>(random.uniform() - 0.5);
  });
  // Overwrites `previous` with 2·S·`vectors` − `previous`.
  Buffer<Row> scaled(scales.size());
  const auto chebyshev_step = [&] {
    for_each_index(context, scales.size(), [&](VertexId v) {
      for (std::size_t i = 0; i < kVectors; ++i) scaled[v][i] = scales[v] * vectors[v][i];
    });
    for_each_index(context, scales.size(), [&](VertexId v) {
      const Row sum = weighted_sum(links_of(network, v), scaled);
      for (std::size_t i = 0; i < kVectors; ++i)
        previous[v][i] = 2 * scales[v] * sum[i] - previous[v][i];
    });
  };
  for (int step = 0; step < kSteps; ++step) {
    chebyshev_step();
    std::swap(vectors, previous);
    if (step % 2 == 0) continue;
    const Matrix basis = orthonormal_basis(inner_products(vectors, vectors, context));
    change_basis(vectors, basis, context);
    change_basis(previous, basis, context);
  }

  std::ranges::fill(previous, Row{});
  chebyshev_step();
  const Matrix twice_eigenvalues = inner_products(vectors, previous, context);
  Grouping patterns(scales.size(), 0);
  for_each_index(context, scales.size(), [&](VertexId v) {
    for (std::size_t i = 0; i < kVectors; ++i)
      patterns[v] |= twice_eigenvalues[i][i] > 2 && vectors[v][i] > 0 ? 1U << i : 0;
  });
  return patterns;
}

}  // namespace

Grouping spectral_partition(const WeightedNetwork& network, std::uint64_t key,
                            const Context& context) {
  const std::size_t arcs = network.graph().adjacency().size();
  if (arcs == 0) return each_alone(network.graph().vertex_count());
  return network.visit([&](const auto& links) {
    Grouping groups =
        sign_patterns(links, network.volume() / static_cast<double>(arcs), key, context);
    renumber(groups);
    network.local_moving(groups, 1, key, kPasses, context);
    const std::size_t cells = renumber(groups);
    Grouping blocks = each_alone(cells);
    network.local_moving(quotient_of(links, groups, cells, context), blocks, 1, key, kPasses,
                         context);
    groups = composed(groups, blocks, context);
    network.local_moving(groups, 1, key, kPasses, context);
    return groups;
  });
}

}  // namespace pcma
