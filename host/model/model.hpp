#pragma once

#include <cmath>
#include <vector>

#include "core/prefetch.hpp"
#include "graph/weighting.hpp"
#include "model/offer.hpp"
#include "model/sets.hpp"
#include "pcma/cover.hpp"
#include "tuning/tuning.hpp"

// The model. A link of vertex v lands on u with the chance
//
//     π₀·d_u/2m + Σ_C π_C·k_uC/κ_C
//
// over v's communities C. Its shares π are unknown, with a Dirichlet prior of μ₀ and the μ_C. The
// objective is half the log-chance of every vertex's links, less the price of naming the
// communities. docs/method.md has the details, and tests/support/reference_model.hpp the plain
// form.

namespace pcma {

/// What is learned about the graph as a whole, between sweeps.
struct Prior {
  double background_links = 1;  ///< μ₀: a member's usual links outside its communities.
  double coverage = 1;          ///< The share of vertices that are in a community.
  double mean_memberships = 1;  ///< Of a vertex.

  /// At `j`, the log of how much rarer vertices with j + 1 communities are than those with j.
  std::vector<double> log_prior_ratios;
};

/// Everything that a vertex decides by.
struct Model {
  Model(Graph on, const Tuning& constants, const Context& context, const Grades& grades = {});

  /// The cost of listing a community's `size` members. That of listing the others counts too, by
  /// the share of vertices that are in no community.
  double description_length(double size) const {
    const double rest = std::max(0.0, vertices - size);
    const double outsiders = rest > 0 ? rest * std::log(vertices / rest) : 0;
    return size * std::log(vertices / size) + (1 - prior.coverage) * outsiders +
           tuning.community_price;
  }

  /// What the objective would lose without it. Each edge has counted at both its ends.
  double gain(const Community& community) const {
    return community.log_ratio.value() / 2 - description_length(community.size.value());
  }

  Graph graph;
  Weighting weighting;
  Graph strong;  ///< `graph` without the links whose weights are rare within communities.
  Tuning tuning;
  double vertices;  ///< Those that have a link.
  VertexSets sets;
  std::vector<Community> communities;
  Prior prior;

  /// For each vertex, the changes around it since it last decided.
  Buffer<std::uint32_t> activity;

  /// See `Tuning`. It is set only for the communities of a partition.
  double full_links = HUGE_VAL;
};

/// They point into `model`, and hold until its prior, its weighting or its count of communities
/// changes.
Rules rules_of(const Model& model);

/// The prior that fits the model's sets. During the first burn-in, the seeds say nothing of how
/// many communities a vertex has, and `with_counts` is false.
Prior learn_prior(const Model& model, bool with_counts, const Context& context);

/// Fits `Model::weighting` and `Model::strong` to the model's sets.
void learn_weighting(Model& model, std::uint64_t key, const Context& context);

/// The sum of its communities' gains.
double total_gain(const Model& model);

/// The share of the strong links whose ends have no community in common, judged by a sample.
double unexplained_share(const Model& model, std::uint64_t key, const Context& context);

/// The members of each community.
Cover members_of(const Model& model, const Context& context);

/// Calls `visit(link, is_explained)` for each link of `vertex` in `graph`, which is explained if
/// its ends share a community. `is_own` is scratch space, which starts empty.
template <class Visit>
void for_each_link(const Model& model, const Graph& graph, VertexId vertex,
                   std::vector<std::uint8_t>& is_own, Visit visit) {
  is_own.resize(model.communities.size());
  for (const Membership& in : model.sets[vertex]) is_own[in.community] = 1;
  const auto neighbours = graph.neighbours(vertex);
  for (const VertexId other : neighbours) prefetch(model.sets[other].data());
  for (std::size_t link = 0; link < neighbours.size(); ++link) {
    unsigned is_explained = 0;
    const Set theirs = model.sets[neighbours[link]];
    if (theirs.size() <= kMostCompared) {
      for (const Membership& in : theirs) is_explained |= is_own[in.community];
    } else {
      is_explained = std::ranges::any_of(model.sets[vertex], [&](const Membership& in) {
        return find_membership(theirs, in.community) != nullptr;
      });
    }
    visit(link, is_explained != 0);
  }
  for (const Membership& in : model.sets[vertex]) is_own[in.community] = 0;
}

/// Calls `visit(other)` for each strong link that is not explained.
template <class Visit>
void for_each_unexplained(const Model& model, VertexId vertex, std::vector<std::uint8_t>& is_own,
                          Visit visit) {
  for_each_link(model, model.strong, vertex, is_own, [&](std::size_t link, bool is_explained) {
    if (!is_explained) visit(model.strong.neighbours(vertex)[link]);
  });
}

/// Σ −log(1 − p) over the pairs that are not linked, less its Poisson form: what a set gains from a
/// pair having one edge at most. It is up to a nat an edge, for a clique.
inline double simple_graph_bonus(double edges, double size) {
  const double pairs = size * (size - 1) / 2;
  return edges >= pairs ? pairs : edges + (pairs - edges) * std::log1p(-edges / pairs);
}

}  // namespace pcma
