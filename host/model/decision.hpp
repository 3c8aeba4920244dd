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

/// Scratch space. Unless it says otherwise, an array has a place for each nearby community, and one
/// more.
struct Workspace {
  Offer* offers;
  Offer* mixture;
  Ranked* ranked;
  std::uint32_t* numbers;
  float* scales;
  std::uint32_t* sharers;  ///< A place for each link.
  LinkTerm* link_terms;    ///< As many places as the surroundings have.
};

/// Chooses one vertex's set of communities, greedily.
///
/// The mixture that explains its links starts as its own communities. Each nearby one is an offer,
/// which it takes if the log-likelihood of its links rises by more than the offer's price. Then it
/// drops the communities that are no longer worth theirs.
///
/// `Team` runs the loops and evaluates the likelihoods, a trial mixture in each lane: a
/// `VectorTeam` on the CPU, and an `UrnLanes` on the GPU. The turns of a loop may run at once, so
/// none reads what another writes. The result does not depend on the number of lanes.
template <class Team>
class Decision {
 public:
  PCMA_PORTABLE Decision(Team& team, const Rules& rules, const Surroundings& around,
                         const Workspace& work)
      : team_(team), rules_(rules), around_(around), work_(work) {}

  /// Writes the set to `chosen`, and returns its size.
  PCMA_PORTABLE Count run(Membership* chosen) {
    take_offers();
    if (mixture_size_ == 0) return 0;
    list_chances();
    // Adding and dropping share one loop, so that a GPU's threads do not diverge.
    for (int trials = 0, drops = 0;; ++trials) {
      try_each();
      if (trials == 0 && add_what_pays()) continue;
      if (drops++ == kDropRounds || !drop_what_does_not_pay()) break;
    }
    write(chosen);
    return mixture_size_;
  }

 private:
  static constexpr Count kNone = ~Count{0};
  static constexpr Count kTrials = Team::kLanes - 1;  // At once. Lane 0 has the mixture as it is.

  // A vertex tries its likeliest offers: this many, and one more for so many links. Most of the
  // others are copies of these, and the rest can wait for the next sweep.
  static constexpr Count kOffersTried = 7;
  static constexpr Count kLinksForAnOffer = 64;

  // A trial reads every link, so a hub in thousands of cliques tries only this many of them.
  static constexpr Count kMostTried = 126;

  // Drops seldom bring on others, and those can wait too.
  static constexpr int kDropRounds = 2;

  /// Fills `work_.mixture` with the vertex's own communities, and then the offers worth a trial.
  PCMA_PORTABLE void take_offers() {
    const auto own = static_cast<Count>(around_.own.size());
    float least = least_links_for_offer(around_.degree);
    const auto is_enough = [&](Count i) { return around_.sums[i].links >= least; };
    while (least > 1 && !team_.any(around_.nearby_count, is_enough)) --least;
    const Count candidates = team_.pack_branchless(
        around_.nearby_count - own, [&](Count i) { return is_enough(own + i); },
        [&](Count i, Count place) { work_.numbers[place] = own + i; });
    team_.for_each(candidates, [&](Count i) {
      team_.fetch(rules_.communities + around_.ids[work_.numbers[i]]);
    });

    Offer offer{};
    const auto make_offer = [&](Count local_id) {
      offer.community = around_.ids[offer.local_id = local_id];
      return fill_offer(offer, rules_, around_.sums[local_id],
                        local_id < own ? &around_.own[local_id] : nullptr, around_.degree);
    };
    memberships_ = team_.pack(
        own,
        [&](Count i) { return around_.sums[i].links >= smaller(least, 2.0F) && make_offer(i); },
        [&](Count /*i*/, Count place) { work_.mixture[place] = offer; });

    const float priors = all_priors();
    const float extra_price = lenient_extra_price();
    float estimate = 0;
    const Count promising = team_.pack(
        candidates,
        [&](Count i) {
          if (!make_offer(work_.numbers[i])) return false;
          estimate = estimate_gain(offer, around_.sums[offer.local_id], around_.degree, priors);
          return offer.is_fully_linked || estimate > price_of(offer, extra_price);
        },
        [&](Count /*i*/, Count place) {
          work_.offers[place] = offer;
          work_.ranked[place] = {offer.price - estimate, offer.community, place};
        });
    team_.sort(work_.ranked, promising);
    const Count most = kOffersTried + around_.degree / kLinksForAnOffer;
    const auto ranked = [&](Count rank) -> Offer& { return work_.offers[work_.ranked[rank].item]; };
    mixture_size_ =
        memberships_ +
        team_.pack(
            promising, [&](Count rank) { return rank < most || ranked(rank).is_fully_linked; },
            [&](Count rank, Count place) { work_.mixture[memberships_ + place] = ranked(rank); });
  }

  /// Keeps the link terms of the mixture, and turns their propensities into chances.
  PCMA_PORTABLE void list_chances() {
    team_.for_each(around_.nearby_count, [&](Count local_id) { work_.numbers[local_id] = kNone; });
    team_.for_each(mixture_size_, [&](Count i) {
      const Offer& offer = work_.mixture[i];
      const LinkSums& sums = around_.sums[offer.local_id];
      work_.numbers[offer.local_id] = i;
      work_.scales[i] =
          no_replacement_factor(sums.propensity / offer.propensity, sums.links) / offer.propensity;
    });
    renumber_link_terms();
    team_.for_each(link_terms_, [&](Count i) {
      around_.link_terms[i].chance *= work_.scales[around_.link_terms[i].local_id];
    });
  }

  PCMA_PORTABLE void renumber_link_terms() {
    LinkTerm term{};
    link_terms_ = team_.pack_branchless(
        link_terms_,
        [&](Count i) {
          term = around_.link_terms[i];
          term.local_id = work_.numbers[term.local_id];
          return term.local_id != kNone;
        },
        [&](Count /*i*/, Count place) { work_.link_terms[place] = term; });
    std::swap(around_.link_terms, work_.link_terms);
    team_.for_each(1, [&](Count /*i*/) { around_.link_terms[link_terms_].link = kNoLink; });
  }

  PCMA_PORTABLE void keep_the_members() {
    const Count before = mixture_size_;
    memberships_ = mixture_size_ = team_.pack(
        mixture_size_,
        [&](Count i) {
          work_.numbers[i] = kNone;
          return work_.mixture[i].is_member;
        },
        [&](Count i, Count place) {
          work_.numbers[i] = place;
          work_.offers[place] = work_.mixture[i];
        });
    std::swap(work_.mixture, work_.offers);
    if (mixture_size_ != before) renumber_link_terms();
  }

  PCMA_PORTABLE float all_priors() const {
    float priors = rules_.background_links;
    for (Count i = 0; i < memberships_; ++i) priors += work_.mixture[i].usual_links;
    return priors;
  }

  // Adding is not charged for the number of memberships, so that one community can replace another.
  PCMA_PORTABLE float lenient_extra_price() const {
    return smaller(0.0F, rules_.extra_price(memberships_));
  }

  /// `lanes_with(i)` says which lanes' trials have community `i` of the mixture. Only the first
  /// `urns` lanes will be read.
  template <class LanesWith>
  PCMA_PORTABLE void evaluate(Count urns, LanesWith lanes_with) {
    const auto background = team_.floats(rules_.background_links);
    auto total = background;
    for (Count i = 0; i < mixture_size_; ++i) {
      total += team_.weight_of(i) =
          lanes_with(i) ? team_.floats(work_.mixture[i].usual_links) : team_.floats(0);
    }
    team_.evaluate({around_.degree, around_.background, around_.link_terms}, background, total,
                   urns);
  }

  /// Finds what each community of the mixture adds to the log-likelihood, beside the other
  /// memberships.
  PCMA_PORTABLE void try_each() {
    const Count tried = smaller(mixture_size_, kMostTried);
    for (Count first = 0; first < tried; first += kTrials) {
      const Count trials = smaller(tried - first, kTrials);
      evaluate(1 + trials, [&](Count i) {
        const auto lane = static_cast<std::int32_t>(i < first ? Team::kLanes : i - first + 1);
        return work_.mixture[i].is_member ? team_.lanes() != lane : team_.lanes() == lane;
      });
      team_.for_each(trials, [&](Count i) {
        Offer& offer = work_.mixture[first + i];
        offer.log_ratio = offer.is_member ? team_.log_ratio(0, i + 1) : team_.log_ratio(i + 1, 0);
      });
    }
    team_.for_each(memberships_, [&](Count i) {
      work_.mixture[i].links = team_.base_weight(i) - work_.mixture[i].usual_links;
    });
    mark_the_undisputed();
  }

  // A hub's degree makes any one link likely, so the gain can be slight. But nobody would
  // dispute a link to every member, where nothing else explains those links.
  PCMA_PORTABLE void mark_the_undisputed() {
    const auto needs_it = [&](Count i) {
      return work_.mixture[i].is_fully_linked && work_.mixture[i].log_ratio <= 0;
    };
    if (!team_.any(mixture_size_, needs_it)) return;
    Count* const links_alone = work_.numbers;
    team_.for_each(around_.degree, [&](Count link) { work_.sharers[link] = 0; });
    team_.for_each(mixture_size_, [&](Count i) { links_alone[i] = 0; });
    team_.for_each(link_terms_, [&](Count i) {
      const LinkTerm& of = around_.link_terms[i];
      team_.add(work_.sharers[of.link], of.local_id < memberships_ ? 1 : 0);
    });
    team_.for_each(link_terms_, [&](Count i) {
      const LinkTerm& of = around_.link_terms[i];
      team_.add(links_alone[of.local_id],
                work_.sharers[of.link] == (of.local_id < memberships_ ? 1 : 0) ? 1 : 0);
    });
    team_.for_each(mixture_size_, [&](Count i) {
      Offer& offer = work_.mixture[i];
      offer.is_undisputed = offer.is_fully_linked && static_cast<float>(2 * links_alone[i]) >
                                                         around_.sums[offer.local_id].links;
    });
  }

  PCMA_PORTABLE static bool pays(const Offer& offer, float extra_price) {
    return offer.is_undisputed || offer.log_ratio > price_of(offer, extra_price);
  }

  /// All at once, so copies come in together. Returns whether any did.
  PCMA_PORTABLE bool add_what_pays() {
    const Count before = memberships_;
    if (mixture_size_ == before) return false;
    const float extra_price = lenient_extra_price();
    team_.for_each(mixture_size_ - before, [&](Count i) {
      work_.mixture[before + i].is_member = pays(work_.mixture[before + i], extra_price);
    });
    keep_the_members();
    return memberships_ != before;
  }

  /// Returns whether there were any.
  PCMA_PORTABLE bool drop_what_does_not_pay() {
    if (memberships_ == 0) return false;
    const float extra_price = rules_.extra_price(memberships_ - 1);
    const Count losers = team_.pack(
        mixture_size_, [&](Count i) { return !pays(work_.mixture[i], extra_price); },
        [&](Count i, Count place) {
          const Offer& offer = work_.mixture[i];
          work_.ranked[place] = {offer.log_ratio - offer.price, offer.community, i};
        });
    if (losers == 0) return false;
    team_.sort(work_.ranked, losers);
    drop_in_turn(smaller(losers, kMostTried));
    keep_the_members();
    return true;
  }

  // Two copies each lose, given the other. So the worst goes, and each of the rest is tried without
  // those that are worse. One that is fully linked may be undisputed then, and waits a round.
  PCMA_PORTABLE void drop_in_turn(Count losers) {
    Count* const ranks = work_.numbers;
    team_.for_each(mixture_size_, [&](Count i) { ranks[i] = losers + Team::kLanes; });
    team_.for_each(losers, [&](Count rank) {
      ranks[work_.ranked[rank].item] = rank;
      work_.mixture[work_.ranked[rank].item].is_member = rank != 0;
    });
    for (Count first = 1; first < losers; first += kTrials) {
      const Count trials = smaller(losers - first, kTrials);
      evaluate(1 + trials, [&](Count i) {
        return team_.lanes() <= static_cast<std::int32_t>(ranks[i] - first);
      });
      team_.for_each(trials, [&](Count lane) {
        Offer& offer = work_.mixture[work_.ranked[first + lane].item];
        const Count others = memberships_ - 1 - first - lane;
        offer.log_ratio = team_.log_ratio(lane, lane + 1);
        offer.is_member = offer.is_fully_linked || pays(offer, rules_.extra_price(others));
      });
    }
  }

  PCMA_PORTABLE void write(Membership* chosen) {
    const auto degree = static_cast<float>(around_.degree);
    const float per_weight = degree / (all_priors() + degree);
    team_.for_each(mixture_size_,
                   [&](Count i) { work_.ranked[i] = {0, work_.mixture[i].community, i}; });
    team_.sort(work_.ranked, mixture_size_);
    team_.for_each(mixture_size_, [&](Count i) {
      const Offer& offer = work_.mixture[work_.ranked[i].item];
      chosen[i] = {offer.community, offer.links, (offer.links + offer.usual_links) * per_weight,
                   offer.log_ratio};
    });
  }

  Team& team_;
  const Rules& rules_;
  Surroundings around_;
  Workspace work_;
  Count mixture_size_ = 0;
  Count memberships_ = 0;  // They come first in the mixture, and the offers after them.
  Count link_terms_ = around_.term_count;
};

}  // namespace pcma
