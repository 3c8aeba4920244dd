#pragma once

#include <array>

#include "core/parameters.hpp"
#include "ego/rules.hpp"
#include "pcma/options.hpp"

namespace pcma {

inline constexpr std::array<std::string_view, 3> kPresetNames = {"default", "paper-benchmark",
                                                                 "paper-social"};

template <class Visit>
void for_each_parameter(OptionsOf<EgoOptions> auto& options, Visit visit) {
  visit(Parameter{"ego-communities",
                  "K: communities sought in each ego network; 0 takes min(3 + k/10, 20)", 0,
                  kMaxColours},
        options.communities);
  visit(Parameter{"max-ego-communities", "The 20 of that rule", 1, kMaxColours},
        options.max_communities);
  visit(Parameter{"restarts", "r: random starts of the EM; the likeliest is kept", 1, 10'000},
        options.restarts);
  visit(Parameter{"min-belonging", "b: belonging coefficient that a member must exceed", 0, 1},
        options.min_belonging);
  visit(
      Parameter{"max-overlap", "m: partial communities of one ego merge above this overlap", 0, 1},
      options.max_overlap);
  visit(Parameter{"min-density", "c: drop partial communities that are sparser than this", 0, 1},
        options.min_density);
  visit(Parameter{"min-degree", "d: skip egos of lower degree"}, options.min_degree);
  visit(Parameter{"max-iterations", "Most iterations of the EM", 1, 100'000},
        options.max_iterations);
  visit(
      Parameter{"tolerance", "The EM stops when no vertex moves more edge ends than this", 0, 1e6},
      options.tolerance);
  visit(Parameter{"seed", "Keys the random starts"}, options.seed);
  visit(
      Parameter{"max-degree", "Leave vertices of higher degree out of ego networks; 0 is no limit"},
      options.max_degree);
  visit(Parameter{"max-work", "Sample ego networks that could have more edge ends; 0 is no limit"},
        options.max_work);
}

template <class Visit>
void for_each_parameter(OptionsOf<MergeOptions> auto& options, Visit visit) {
  visit(Parameter{"min-similarity", "t_fs: similarity that a merging pair must exceed", 0, 1},
        options.min_similarity);
  visit(Parameter{"min-overlap", "t_f0: shared members that a merging pair needs"},
        options.min_overlap);
  visit(Parameter{"min-lift", "Multiple of the chance overlap that a merging pair needs"},
        options.min_lift);
}

template <class Visit>
void for_each_parameter(OptionsOf<SiftOptions> auto& options, Visit visit) {
  visit(Parameter{"min-partials", "t_l: partial communities that a community needs"},
        options.min_partials);
  visit(Parameter{"min-partials-per-member", "t_l by size: the same, for each member"},
        options.min_partials_per_member);
  visit(Parameter{"min-score", "t_S': other egos that must have seen a member"}, options.min_score);
  visit(
      Parameter{"min-score-ratio", "t_S'/l: the same as a share, which a member must exceed", 0, 1},
      options.min_score_ratio);
  visit(Parameter{"min-score-ratio-per-cohesion", "t_S'/l by g: the same, as a multiple of g"},
        options.min_score_ratio_per_cohesion);
}

template <class Visit>
void for_each_parameter(OptionsOf<RefineOptions> auto& options, Visit visit) {
  visit(Parameter{"refine-passes",
                  "Refits of every community against the graph; 0 is no refinement", 0, 100},
        options.passes);
}

template <class Visit>
void for_each_parameter(OptionsOf<SelectOptions> auto& options, Visit visit) {
  visit(Parameter{"min-size", "Drop communities with fewer members"}, options.min_size);
  visit(Parameter{"min-credibility",
                  "Drop communities that are less credible (-log10 of their chance count)"},
        options.min_credibility);
  visit(Parameter{"assign-all", "Give every vertex that has a link its best community"},
        options.assign_all);
}

template <class Visit>
void for_each_parameter(OptionsOf<Options> auto& options, Visit visit) {
  for_each_parameter(options.select, visit);
  for_each_parameter(options.ego, visit);
  for_each_parameter(options.merge, visit);
  for_each_parameter(options.sift, visit);
  for_each_parameter(options.refine, visit);
}

}  // namespace pcma
