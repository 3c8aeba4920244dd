#pragma once

#include <cmath>
#include <map>
#include <set>

#include "model/model.hpp"

// The refinement's model as its formulas have it: serial, in doubles, with every set rated from
// scratch and every community tried. See docs/method.md.

namespace pcma::test {

class ReferenceModel {
 public:
  using Ids = std::set<CommunityId>;

  struct Counts {
    double links = 0;       ///< n
    double propensity = 0;  ///< k
  };

  /// A copy of `model`'s state.
  explicit ReferenceModel(const Model& model)
      : graph_(model.graph),
        weighting_(model.weighting),
        tuning_(model.tuning),
        vertices_(model.vertices),
        prior_(model.prior),
        members_(model.communities.size()),
        sets_(graph_.vertex_count()) {
    for (VertexId v = 0; v < sets_.size(); ++v) {
      for (const Membership& in : model.sets[v]) {
        members_[in.community][v] = {in.links, in.propensity};
        sets_[v].insert(in.community);
      }
    }
  }

  /// log P(the links of `v` | `set`), with the shares π integrated out. `weights` gets each
  /// community's prior plus the links that it accounts for.
  double log_chance(VertexId v, const Ids& set, std::map<CommunityId, double>& weights) const {
    std::map<CommunityId, std::vector<double>> chances = {{kBackground, background_chances(v)}};
    weights = {{kBackground, prior_.background_links}};
    for (const CommunityId c : set) {
      chances[c] = community_chances(v, c);
      weights[c] = usual_links(c);
    }
    double log_chance = 0;
    for (std::size_t link = 0; link < graph_.degree(v); ++link) {
      double all_weights = 0;
      double rate = 0;
      for (const auto& [c, weight] : weights) {
        all_weights += weight;
        rate += weight * chances[c][link];
      }
      log_chance += std::log(rate / all_weights);
      for (auto& [c, weight] : weights) weight += weight * chances[c][link] / rate;
    }
    return log_chance;
  }

  /// What `c` adds to that, beside the rest of `set`.
  double log_ratio(VertexId v, CommunityId c, Ids set) const {
    std::map<CommunityId, double> weights;
    set.insert(c);
    const double with = log_chance(v, set, weights);
    set.erase(c);
    return with - log_chance(v, set, weights);
  }

  /// The set that no single addition, removal or exchange improves.
  Ids best_set(VertexId v) const {
    const Ids offered = offers(v);
    Ids best;
    for (const CommunityId c : sets_[v]) {
      if (offered.contains(c)) best.insert(c);
    }
    for (Ids start = {kBackground}; start != best;) {
      start = best;
      double most = worth(v, best);
      const auto consider = [&](const Ids& set) {
        if (const double own = worth(v, set); own > most) std::tie(most, best) = std::tie(own, set);
      };
      for (const CommunityId c : offered) {
        consider(toggled(start, c));
        for (const CommunityId other : start.contains(c) ? Ids() : start)
          consider(toggled(toggled(start, c), other));
      }
    }
    return best;
  }

  /// Each vertex in turn takes its best set, and then the background's weight is learned again.
  void sweep() {
    double unexplained = 1;
    double covered = 1;
    for (VertexId v = 0; v < sets_.size(); ++v) {
      const Ids set = best_set(v);
      std::map<CommunityId, double> weights;
      log_chance(v, set, weights);
      double all_weights = 0;
      for (const auto& [c, weight] : weights) all_weights += weight;
      std::map<CommunityId, Counts> counts;
      for (const CommunityId c : set)
        counts[c] = {weights[c] - usual_links(c), graph_.degree(v) * weights[c] / all_weights};
      for (const CommunityId c : std::exchange(sets_[v], set)) members_[c].erase(v);
      for (const CommunityId c : set) members_[c][v] = counts[c];
      if (set.empty()) continue;
      unexplained += weights[kBackground] - prior_.background_links;
      covered += 1;
    }
    prior_.background_links = unexplained / covered;
  }

  /// What the objective would lose without `c`.
  double gain(CommunityId c) const {
    const auto size = static_cast<double>(members_[c].size());
    double gain = -size * std::log(vertices_ / size) - tuning_.community_price -
                  (1 - prior_.coverage) * (vertices_ - size) * -std::log1p(-size / vertices_);
    for (const auto& [v, counts] : members_[c]) gain += log_ratio(v, c, sets_[v]) / 2;
    return gain;
  }

  Cover cover() const {
    Cover cover;
    for (const auto& community : members_) {
      std::vector<VertexId> members;
      for (const auto& [v, counts] : community) members.push_back(v);
      cover.push_back(members);
    }
    return cover;
  }

 private:
  static constexpr CommunityId kBackground = ~CommunityId{0};

  static Ids toggled(Ids set, CommunityId c) {
    if (set.erase(c) == 0) set.insert(c);
    return set;
  }

  /// Likelihood without repeats, the `i`th of `count` links has 1 − reach·i/count left to land on.
  static void forbid_repeats(std::vector<double>& chances, double most_reach) {
    double reach = 0;
    int count = 0;
    for (const double chance : chances) {
      reach += chance;
      count += chance > 0 ? 1 : 0;
    }
    double factor = 1;
    for (int i = 0; i < count; ++i)
      factor /= std::pow(1 - std::min(reach, most_reach) * i / count, 1.0 / count);
    for (double& chance : chances) chance *= factor;
  }

  /// d_u / 2m, for each neighbour u.
  std::vector<double> background_chances(VertexId v) const {
    const double all_ends = 2.0 * graph_.edge_count();
    std::vector<double> chances;
    for (const VertexId u : graph_.neighbours(v))
      chances.push_back(graph_.degree(u) / (all_ends - graph_.degree(v)));
    forbid_repeats(chances, all_ends / (vertices_ * vertices_));
    const Grades& grades = weighting_.grades();
    for (std::size_t link = 0; grades.differ() && link < chances.size(); ++link)
      chances[link] *= weighting_.background_factor(grades.of_arcs()[graph_.offsets()[v] + link]);
    return chances;
  }

  /// k_uC / κ_C, without `v` itself.
  std::vector<double> community_chances(VertexId v, CommunityId c) const {
    double all = 0;
    for (const auto& [u, counts] : members_[c]) all += u == v ? 0 : counts.propensity;
    std::vector<double> chances;
    for (const VertexId u : graph_.neighbours(v))
      chances.push_back(members_[c].contains(u) ? members_[c].at(u).propensity / all : 0);
    forbid_repeats(chances, 1);
    return chances;
  }

  /// μ
  double usual_links(CommunityId c) const {
    double links = 0;
    for (const auto& [u, counts] : members_[c]) links += counts.links;
    return std::max(0.5, links / static_cast<double>(members_[c].size()));
  }

  /// The communities that `v` has links to, and does more than hang on to.
  Ids offers(VertexId v) const {
    std::map<CommunityId, std::uint32_t> links;
    for (const VertexId u : graph_.neighbours(v)) {
      for (const CommunityId c : sets_[u]) ++links[c];
    }
    Ids offered;
    for (const auto& [c, count] : links) {
      const double density = usual_links(c) / (static_cast<double>(members_[c].size()) - 1);
      const bool has_no_other_links = count >= 2 && count == graph_.degree(v);
      if (count > kFewLinks || has_no_other_links ||
          count >= tuning_.least_links * usual_links(c) * std::sqrt(density))
        offered.insert(c);
    }
    return offered;
  }

  /// The log-chance less the price: the prior is P(j)·j!·Π s_C/M for j communities, of M
  /// memberships.
  double worth(VertexId v, const Ids& set) const {
    std::map<CommunityId, double> weights;
    double worth = log_chance(v, set, weights);
    std::size_t count = 0;
    for (const CommunityId c : set) {
      const auto others = static_cast<double>(members_[c].size() - members_[c].count(v));
      worth -= prior_.log_prior_ratios.at(count++);
      worth +=
          std::log(static_cast<double>(count) * others / (prior_.mean_memberships * vertices_));
    }
    return worth;
  }

  Graph graph_;
  Weighting weighting_;
  Tuning tuning_;
  double vertices_;
  Prior prior_;
  std::vector<std::map<VertexId, Counts>> members_;
  std::vector<Ids> sets_;
};

}  // namespace pcma::test
