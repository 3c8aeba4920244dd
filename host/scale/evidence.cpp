#include "scale/evidence.hpp"

#include <cmath>

#include "core/search.hpp"

namespace pcma {

TestSet::TestSet(std::span<const HeldOutEdge> held_out, const GradeWeights& weights,
                 const Parts& within)
    : parts(&within), degrees(within.of.size()), sums(within.count) {
  for (const auto [source, target, grade] : held_out) {
    const std::uint32_t part = within.of[source];
    if (part == Parts::kNone || part != within.of[target]) continue;
    const float weight = weights[grade];
    edges.push_back({source, target, weight});
    degrees[source] += weight;
    degrees[target] += weight;
    sums[part].squared_weights += weight * weight;
  }
  for (VertexId vertex = 0; vertex < degrees.size(); ++vertex) {
    if (within.of[vertex] == Parts::kNone) continue;
    sums[within.of[vertex]].degrees.add(degrees[vertex]);
    ++sums[within.of[vertex]].size;
  }
}

std::vector<Prediction> predict(const Cover& cover, const Ragged<std::uint32_t>& communities_of,
                                const TestSet& test, const Context& context) {
  const Parts& parts = *test.parts;
  const auto homes = majority_parts(cover, parts, context);
  std::vector<Prediction> predictions(cover.size());
  std::vector<double> ends_in_communities(parts.count);
  for (std::size_t c = 0; c < cover.size(); ++c) {
    if (homes[c] == Parts::kNone) continue;
    TestSet::Degrees degrees;
    for (const VertexId member : cover[c])
      degrees.add(parts.of[member] == homes[c] ? test.degrees[member] : 0);
    if (degrees.pairs() <= 0) continue;
    predictions[c] = {homes[c], degrees.sum, degrees.sum / degrees.pairs()};
    ends_in_communities[homes[c]] += degrees.sum;
  }
  for (Prediction& of : predictions) {
    if (of.part != Parts::kNone)
      of.lift *= test.sums[of.part].degrees.pairs() / ends_in_communities[of.part];
  }

  for (const auto [source, target, weight] : test.edges) {
    Prediction* best = nullptr;
    for_each_shared(communities_of[source], communities_of[target], [&](std::uint32_t c) {
      Prediction& of = predictions[c];
      if (of.part == parts.of[source] && (best == nullptr || of.lift > best->lift)) best = &of;
    });
    if (best != nullptr) best->hits += weight;
  }
  return predictions;
}

double mean_evidence(std::span<const Prediction> predictions, double weight) {
  // The log-likelihood is concave in λ, so its slope can be bisected. This gives three digits.
  constexpr int kHalvings = 10;
  double misses = weight;
  for (const Prediction& of : predictions) misses -= of.hits;
  double share = 0.5;
  for (int i = 2; i <= kHalvings; ++i) {
    double slope = -misses / (1 - share);
    for (const Prediction& of : predictions)
      slope += of.hits * (of.lift - 1) / (1 - share + share * of.lift);
    share += std::ldexp(slope > 0 ? 1 : -1, -i);
  }
  double evidence = misses * std::log(1 - share);
  for (const Prediction& of : predictions)
    evidence += of.hits * std::log(1 - share + share * of.lift);
  return evidence > 0 ? evidence / weight : 0;
}

}  // namespace pcma
