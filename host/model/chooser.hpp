#pragma once

#include "model/decision.hpp"
#include "model/model.hpp"
#include "model/vector_team.hpp"

namespace pcma {

/// Gathers one vertex's surroundings at a time and has it decide, reusing its memory.
class SetChooser {
 public:
  /// `model` must outlive it.
  explicit SetChooser(const Model& model);

  /// Call this after the model has changed.
  void catch_up();

  /// The result is valid until the next call.
  Set best_set(VertexId vertex);

  /// Fetches what the vertices after the first of `upcoming` will read.
  void look_ahead(std::span<const VertexId> upcoming) const;

 private:
  template <class Team>
  Set best_set_on(Team& team, VertexId vertex);
  Set best_set_with_avx2(VertexId vertex);

  void read_neighbours(VertexId vertex);
  void weigh_grades(VertexId vertex);
  void narrow_crowded_sets();
  void copy_sets();
  void number_link_terms(Set own);
  void rate_links(Set own);
  void sum_link_terms();
  void make_room();

  const Model& model_;
  Rules rules_;
  bool has_avx2_;
  VectorTeam<FourLanes> narrow_team_;
  VectorTeam<EightLanes> wide_team_;

  // The vectors below only grow, and these say how much of them is in use.
  Count degree_ = 0;
  Count term_count_ = 0;
  Count nearby_count_ = 0;

  // For each link.
  std::vector<Set> sets_;
  std::vector<float> background_;
  std::vector<float> rates_;
  std::vector<LinkSums> link_sums_;  // What it adds to a community's sums, at a propensity of 1.
  std::vector<Count> sharers_;

  std::vector<LinkTerm> link_terms_;
  std::vector<LinkTerm> spare_link_terms_;
  std::vector<Membership> narrowed_;

  // For each community, `base_` plus its number at this vertex. Older values are below `base_`, so
  // the table needs no clearing between vertices.
  std::vector<std::uint32_t> last_seen_;
  std::uint32_t base_ = 1;

  // By those numbers.
  std::vector<CommunityId> ids_;
  std::vector<LinkSums> sums_;
  std::vector<Offer> offers_;
  std::vector<Offer> mixture_;
  std::vector<Ranked> ranked_;
  std::vector<Count> numbers_;
  std::vector<float> scales_;
  std::vector<Membership> chosen_;
};

}  // namespace pcma
