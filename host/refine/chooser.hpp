#pragma once

#include "refine/model.hpp"
#include "refine/urn.hpp"

namespace pcma {

/// Finds the best set of communities for one vertex at a time, reusing its memory.
class SetChooser {
 public:
  /// `model` must outlive it.
  explicit SetChooser(const Model& model) : model_(model) {}

  /// Starts from the vertex's own set, adds what its neighbours offer and it can pay for, and then
  /// drops what has stopped paying. The result is valid until the next call.
  Set best_set(VertexId vertex);

  /// Fetches what the vertices after the first of `upcoming` will read.
  void look_ahead(std::span<const VertexId> upcoming) const;

 private:
  /// One neighbour's membership. Those of one community form a list, from the last one back to 0.
  struct Sighting {
    CommunityId community;
    float strength;
    std::uint32_t link;
    std::uint32_t previous;
  };

  /// A community as it would be without the vertex.
  struct Offer {
    CommunityId community;
    std::uint32_t last_sighting;
    float usual_links;
    float strength;
    float price;
    bool is_free_if_first;
    bool is_linked_to_all;
    float evidence = 0;
  };

  void gather(VertexId vertex);
  void weigh_background(VertexId vertex);
  bool are_mostly_heavy(std::uint32_t last_sighting) const;
  void set_crowded_aside();
  void look_up_in_crowded();
  void copy_sets();
  void link_sightings();
  void list_seen();
  std::optional<Offer> offer_of(CommunityId community, const Membership* own);
  void put_in_urn(const Offer& offer);
  float hope_for(const Offer& offer) const;
  void add_what_pays();
  void drop_what_does_not_pay();
  bool pays(std::uint32_t number, float count_price, std::size_t others) const;
  float price_of(const Offer& offer, float count_price, std::size_t others) const;

  const Model& model_;

  // For each community, `base_` plus its last sighting. Older values are below `base_`, so the
  // table needs no clearing between vertices.
  std::vector<std::uint32_t> last_seen_;
  std::uint32_t base_ = 0;
  Buffer<VertexSets::Slot> slots_;                      // Of the neighbours.
  std::vector<std::pair<std::uint32_t, Set>> crowded_;  // Links to neighbours, with their sets.
  Buffer<Sighting> sightings_;
  Buffer<std::uint32_t> counts_;  // For each sighting, the length of its list up to there.
  Buffer<CommunityId> seen_;      // Those with at least `least_sightings_`.
  std::uint32_t least_sightings_ = 1;

  const std::uint8_t* grades_ = nullptr;  // Of the links, if they differ.
  Buffer<float> background_;
  Buffer<float> inverse_rates_;
  Urn urn_;
  std::vector<Offer> in_urn_;  // By their number there.
  std::size_t count_ = 0;      // Of those that it holds.
  std::vector<Offer> hopeful_;
  std::vector<std::pair<float, std::uint32_t>> order_;
  std::vector<Membership> chosen_;
};

}  // namespace pcma
