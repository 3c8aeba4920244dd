#pragma once

#include "scale/candidate.hpp"
#include "scale/held_out.hpp"

// A cover predicts an edge in two steps. With the chance λ it picks a community, by its share of
// the edge ends, and two of its members by their degrees. Otherwise it picks any two vertices by
// their degrees, as the null model always does. So an edge is
//
//     1 − λ + λ·lift
//
// times as likely as under the null, where its lift is that of the community that holds it, or 0.
// If several do, the highest lift stands for their sum.
// The degrees are those among the held-out edges themselves, and only λ is fitted to them.

namespace pcma {

/// The held-out edges of one run that lie within parts, and their null model.
struct TestSet {
  struct Edge {
    VertexId source;
    VertexId target;
    float weight;
  };

  /// Sums over a set of vertices.
  struct Degrees {
    double sum = 0;
    double squares = 0;

    void add(double degree) { *this = {sum + degree, squares + degree * degree}; }
    /// The ways to join two of their edge ends, without loops.
    double pairs() const { return sum * sum - squares; }
  };

  struct Part {
    Degrees degrees;
    double size = 0;
    double squared_weights = 0;

    double weight() const { return degrees.sum / 2; }
  };

  TestSet(std::span<const HeldOutEdge> held_out, const GradeWeights& weights, const Parts& within);

  const Parts* parts;
  std::vector<Edge> edges;
  std::vector<float> degrees;
  std::vector<Part> sums;
};

/// What one community makes of a test set.
struct Prediction {
  std::uint32_t part = Parts::kNone;
  double ends = 0;  ///< The weight of the edges at its members.
  double lift = 0;
  double hits = 0;  ///< The weight of the edges for which it has the highest lift.
};

/// One for each community. `communities_of` is the transpose of `cover`.
std::vector<Prediction> predict(const Cover& cover, const Ragged<std::uint32_t>& communities_of,
                                const TestSet& test, const Context& context);

/// The mean log-likelihood ratio of edges that weigh `weight` in all, at the best λ.
double mean_evidence(std::span<const Prediction> predictions, double weight);

}  // namespace pcma
