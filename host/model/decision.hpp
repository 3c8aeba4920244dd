#pragma once

#include <utility>
#include "model/surroundings.hpp"

namespace pcma {

/// An item to sort, by its key and then its community.
struct Ranked {
  float key;
  CommunityId community;
  std::uint32_t item;

  PCMA_PORTABLE bool operator<(const Ranked& other) const {
    return key != other.key ? key < other.key : community < other.community;
  }
};

/// Scratch space, with one place more than the communities seen.
struct Room {
  Offer* offers;
  Offer* parts;
  Ranked* ranked;
  std::uint32_t* numbers;
  float* scales;
  std::uint32_t* sharers;  ///< But this has one for each link,
  Sighting* sightings;     ///< and this as many as the surroundings.
};

/// Chooses one vertex's set: it starts from its own, adds what is offered and pays, and then drops
/// what has stopped paying.
///
/// `Team` runs the loops and draws the urns: a `VectorTeam` on the CPU, and an `UrnLanes` on the
/// GPU. The turns of a loop may run at once, so none reads what another writes. The result does not
/// depend on the number of lanes.
template <class Team>
class Decision {
 public:
  PCMA_PORTABLE Decision(Team& team, const Rules& rules, const Surroundings& around,
                         const Room& room)
      : team_(team), rules_(rules), around_(around), room_(room) {}

  /// Writes the set to `chosen`, and returns its size.
  PCMA_PORTABLE Count run(Membership* chosen) {
    take_offers();
    if (parts_ == 0) return 0;
    list_chances();
    // One loop, so that the teams of a warp make their trials together.
    for (int trials = 0, drops = 0;; ++trials) {
      try_each();
      if (trials == 0 && add_what_pays()) continue;
      if (drops++ == kDropRounds || !drop_what_does_not_pay()) break;
    }
    write(chosen);
    return parts_;
  }

 private:
  static constexpr Count kNone = ~Count{0};
  static constexpr Count kTrials = Team::kLanes - 1;  // Of one draw, whose first lane is the base.

  // A vertex tries its likeliest offers: this many, and one more for so many links. Most of the
  // others are copies of these, and the rest can wait for the next sweep.
  static constexpr Count kOffersTried = 7;
  static constexpr Count kLinksForAnOffer = 64;

  // A trial draws every link, so a hub in thousands of cliques tries only this many of them.
  static constexpr Count kMostTried = 126;

  // Drops seldom bring on others, and those can wait too.
  static constexpr int kDropRounds = 2;

  /// The parts of the urn are the vertex's own communities, and then the offers worth a trial.
  PCMA_PORTABLE void take_offers() {
    const auto own = static_cast<Count>(around_.own.size());
    float least = least_links_for_offer(around_.degree);
    const auto is_enough = [&](Count i) { return around_.seen[i].links >= least; };
    while (least > 1 && !team_.any(around_.seen_count, is_enough)) --least;
    const Count candidates = team_.pack_evenly(
        around_.seen_count - own, [&](Count i) { return is_enough(own + i); },
        [&](Count i, Count place) { room_.numbers[place] = own + i; });
    team_.for_each(candidates, [&](Count i) {
      team_.fetch(rules_.communities + around_.ids[room_.numbers[i]]);
    });

    Offer offer{};
    const auto make_offer = [&](Count seen) {
      offer.community = around_.ids[offer.seen = seen];
      return set_terms(offer, rules_, around_.seen[seen], seen < own ? &around_.own[seen] : nullptr,
                       around_.degree);
    };
    held_ = team_.pack(
        own,
        [&](Count i) { return around_.seen[i].links >= smaller(least, 2.0F) && make_offer(i); },
        [&](Count /*i*/, Count place) { room_.parts[place] = offer; });

    const float priors = all_priors();
    const float count_price = lenient_count_price();
    float estimate = 0;
    const Count promising = team_.pack(
        candidates,
        [&](Count i) {
          if (!make_offer(room_.numbers[i])) return false;
          estimate = estimate_gain(offer, around_.seen[offer.seen], around_.degree, priors);
          return offer.is_linked_to_all || estimate > price_of(offer, rules_, count_price, held_);
        },
        [&](Count /*i*/, Count place) {
          room_.offers[place] = offer;
          room_.ranked[place] = {offer.price - estimate, offer.community, place};
        });
    team_.sort(room_.ranked, promising);
    const Count most = kOffersTried + around_.degree / kLinksForAnOffer;
    const auto ranked = [&](Count rank) -> Offer& { return room_.offers[room_.ranked[rank].item]; };
    parts_ =
        held_ + team_.pack(
                    promising,
                    [&](Count rank) { return rank < most || ranked(rank).is_linked_to_all; },
                    [&](Count rank, Count place) { room_.parts[held_ + place] = ranked(rank); });
  }

  /// Keeps the sightings of the parts, and turns their strengths into chances.
  PCMA_PORTABLE void list_chances() {
    team_.for_each(around_.seen_count, [&](Count seen) { room_.numbers[seen] = kNone; });
    team_.for_each(parts_, [&](Count i) {
      const Offer& part = room_.parts[i];
      const Seen& seen = around_.seen[part.seen];
      room_.numbers[part.seen] = i;
      room_.scales[i] = without_repeats(seen.strength / part.strength, seen.links) / part.strength;
    });
    renumber_sightings();
    team_.for_each(sightings_, [&](Count i) {
      around_.sightings[i].chance *= room_.scales[around_.sightings[i].part];
    });
  }

  PCMA_PORTABLE void renumber_sightings() {
    Sighting sighting{};
    sightings_ = team_.pack_evenly(
        sightings_,
        [&](Count i) {
          sighting = around_.sightings[i];
          sighting.part = room_.numbers[sighting.part];
          return sighting.part != kNone;
        },
        [&](Count /*i*/, Count place) { room_.sightings[place] = sighting; });
    std::swap(around_.sightings, room_.sightings);
    team_.for_each(1, [&](Count /*i*/) { around_.sightings[sightings_].link = kNoLink; });
  }

  PCMA_PORTABLE void keep_those_held() {
    const Count before = parts_;
    held_ = parts_ = team_.pack(
        parts_,
        [&](Count i) {
          room_.numbers[i] = kNone;
          return room_.parts[i].is_held;
        },
        [&](Count i, Count place) {
          room_.numbers[i] = place;
          room_.offers[place] = room_.parts[i];
        });
    std::swap(room_.parts, room_.offers);
    if (parts_ != before) renumber_sightings();
  }

  PCMA_PORTABLE float all_priors() const {
    float priors = rules_.background_links;
    for (Count i = 0; i < held_; ++i) priors += room_.parts[i].usual_links;
    return priors;
  }

  // A count that the prior dislikes is no obstacle yet, so that a better community can come in
  // before the one that it replaces goes.
  PCMA_PORTABLE float lenient_count_price() const {
    return smaller(0.0F, rules_.count_price(held_));
  }

  /// `lanes_with(part)` says which lanes' urns hold it. Only the first `urns` will be read.
  template <class LanesWith>
  PCMA_PORTABLE void draw(Count urns, LanesWith lanes_with) {
    const auto background = team_.floats(rules_.background_links);
    auto total = background;
    for (Count i = 0; i < parts_; ++i) {
      total += team_.weight_of(i) =
          lanes_with(i) ? team_.floats(room_.parts[i].usual_links) : team_.floats(0);
    }
    team_.draw({around_.degree, around_.background, around_.sightings}, background, total, urns);
  }

  /// Finds each part's evidence, beside the others that are held.
  PCMA_PORTABLE void try_each() {
    const Count tried = smaller(parts_, kMostTried);
    for (Count first = 0; first < tried; first += kTrials) {
      const Count trials = smaller(tried - first, kTrials);
      draw(1 + trials, [&](Count i) {
        const auto lane = static_cast<std::int32_t>(i < first ? Team::kLanes : i - first + 1);
        return room_.parts[i].is_held ? team_.lanes() != lane : team_.lanes() == lane;
      });
      team_.for_each(trials, [&](Count i) {
        Offer& part = room_.parts[first + i];
        part.evidence = part.is_held ? team_.log_ratio(0, i + 1) : team_.log_ratio(i + 1, 0);
      });
    }
    team_.for_each(held_, [&](Count i) {
      room_.parts[i].links = team_.base_weight(i) - room_.parts[i].usual_links;
    });
    mark_the_undisputed();
  }

  // A hub's degree makes any one link likely, so the evidence can be slight. But nobody would
  // dispute a link to every member, where nothing else explains those links.
  PCMA_PORTABLE void mark_the_undisputed() {
    const auto needs_it = [&](Count i) {
      return room_.parts[i].is_linked_to_all && room_.parts[i].evidence <= 0;
    };
    if (!team_.any(parts_, needs_it)) return;
    Count* const links_alone = room_.numbers;
    team_.for_each(around_.degree, [&](Count link) { room_.sharers[link] = 0; });
    team_.for_each(parts_, [&](Count i) { links_alone[i] = 0; });
    team_.for_each(sightings_, [&](Count i) {
      const Sighting& of = around_.sightings[i];
      team_.add(room_.sharers[of.link], of.part < held_ ? 1 : 0);
    });
    team_.for_each(sightings_, [&](Count i) {
      const Sighting& of = around_.sightings[i];
      team_.add(links_alone[of.part], room_.sharers[of.link] == (of.part < held_ ? 1 : 0) ? 1 : 0);
    });
    team_.for_each(parts_, [&](Count i) {
      Offer& part = room_.parts[i];
      part.is_undisputed = part.is_linked_to_all &&
                           static_cast<float>(2 * links_alone[i]) > around_.seen[part.seen].links;
    });
  }

  PCMA_PORTABLE bool pays(const Offer& part, float count_price, Count others) const {
    return part.is_undisputed || part.evidence > price_of(part, rules_, count_price, others);
  }

  /// All at once, so copies come in together. Returns whether any did.
  PCMA_PORTABLE bool add_what_pays() {
    const Count before = held_;
    if (parts_ == before) return false;
    const float count_price = lenient_count_price();
    team_.for_each(parts_ - before, [&](Count i) {
      room_.parts[before + i].is_held = pays(room_.parts[before + i], count_price, before);
    });
    keep_those_held();
    return held_ != before;
  }

  /// Returns whether there were any.
  PCMA_PORTABLE bool drop_what_does_not_pay() {
    if (held_ == 0) return false;
    const float count_price = rules_.count_price(held_ - 1);
    const Count losers = team_.pack(
        parts_, [&](Count i) { return !pays(room_.parts[i], count_price, held_ - 1); },
        [&](Count i, Count place) {
          const Offer& part = room_.parts[i];
          room_.ranked[place] = {part.evidence - part.price, part.community, i};
        });
    if (losers == 0) return false;
    team_.sort(room_.ranked, losers);
    drop_in_turn(smaller(losers, kMostTried));
    keep_those_held();
    return true;
  }

  // Two copies each lose, given the other. So the worst goes, and each of the rest is tried without
  // those that are worse. One that is linked to all may be undisputed then, and waits a round.
  PCMA_PORTABLE void drop_in_turn(Count losers) {
    Count* const ranks = room_.numbers;
    team_.for_each(parts_, [&](Count i) { ranks[i] = losers + Team::kLanes; });
    team_.for_each(losers, [&](Count rank) {
      ranks[room_.ranked[rank].item] = rank;
      room_.parts[room_.ranked[rank].item].is_held = rank != 0;
    });
    for (Count first = 1; first < losers; first += kTrials) {
      const Count trials = smaller(losers - first, kTrials);
      draw(1 + trials,
           [&](Count i) { return team_.lanes() <= static_cast<std::int32_t>(ranks[i] - first); });
      team_.for_each(trials, [&](Count lane) {
        Offer& part = room_.parts[room_.ranked[first + lane].item];
        const Count others = held_ - 1 - first - lane;
        part.evidence = team_.log_ratio(lane, lane + 1);
        part.is_held = part.is_linked_to_all || pays(part, rules_.count_price(others), others);
      });
    }
  }

  PCMA_PORTABLE void write(Membership* chosen) {
    const auto degree = static_cast<float>(around_.degree);
    const float per_weight = degree / (all_priors() + degree);
    team_.for_each(parts_, [&](Count i) { room_.ranked[i] = {0, room_.parts[i].community, i}; });
    team_.sort(room_.ranked, parts_);
    team_.for_each(parts_, [&](Count i) {
      const Offer& part = room_.parts[room_.ranked[i].item];
      chosen[i] = {part.community, part.links, (part.links + part.usual_links) * per_weight,
                   part.evidence};
    });
  }

  Team& team_;
  const Rules& rules_;
  Surroundings around_;
  Room room_;
  Count parts_ = 0;  // In `room_.parts`, which start with
  Count held_ = 0;   // those that are held.
  Count sightings_ = around_.sighting_count;
};

}  // namespace pcma
