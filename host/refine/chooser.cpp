#include "refine/chooser.hpp"

#include <limits>

#include "core/prefetch.hpp"
#include "core/sort.hpp"

namespace pcma {
namespace {

// Among more links than this, two to one community are nearly always chance, and there are hundreds
// of such offers to rate.
constexpr std::uint32_t kManyLinks = 50;

// A set this large is searched and not read, if the other neighbours have much less between them.
constexpr std::uint32_t kCrowded = 32;

/// A vertex cannot link to one neighbour twice, so each link leaves the rest likelier. This is the
/// mean factor for `count` links that together take `reach` of a community's chances.
float without_repeats(float reach, std::uint32_t count) {
  if (count < 2) return 1;
  // The series' first terms are exact enough here, and save a loop and two calls.
  if (const float mean = reach * (1 - 1 / static_cast<float>(count)) / 2; mean < 0.05F)
    return 1 + mean * (1 + mean);
  const double step = std::min(reach, 1.0F) / static_cast<double>(count);
  double left = 1;
  double log_left = 0;
  for (std::uint32_t i = 1; i < count; ++i) {
    left *= 1 - step * i;
    if (left < 1e-200) log_left += std::log(std::exchange(left, 1));
  }
  return std::exp(static_cast<float>(-(log_left + std::log(left)) / count));
}

}  // namespace

void SetChooser::look_ahead(std::span<const VertexId> upcoming) const {
  // Three steps, a vertex apart: a list of neighbours, their slots, and their sets.
  constexpr std::size_t kCachedVertices = 1 << 14;
  const Graph& graph = model_.graph;
  if (upcoming.size() < 4 || graph.vertex_count() < kCachedVertices) return;
  prefetch(graph.neighbours(upcoming[3]));
  for (const VertexId other : graph.neighbours(upcoming[2])) prefetch(&model_.sets.slot(other));
  for (const VertexId other : graph.neighbours(upcoming[1])) prefetch(model_.sets[other].data());
}

void SetChooser::gather(VertexId vertex) {
  const auto neighbours = model_.graph.neighbours(vertex);
  const auto degree = static_cast<std::uint32_t>(neighbours.size());
  slots_.resize(degree);
  std::ranges::transform(neighbours, slots_.begin(),
                         [&](VertexId v) { return model_.sets.slot(v); });
  weigh_background(vertex);
  set_crowded_aside();
  copy_sets();
  look_up_in_crowded();
  link_sightings();
  least_sightings_ = degree <= kFewLinks ? 1 : degree <= kManyLinks ? 2 : 3;
  list_seen();
  while (seen_.empty() && least_sightings_ > 1) {
    --least_sightings_;
    list_seen();
  }
}

void SetChooser::weigh_background(VertexId vertex) {
  const double all_ends = 2.0 * model_.graph.edge_count();
  background_.resize(slots_.size());
  const auto per_end = static_cast<float>(1 / (all_ends - static_cast<double>(slots_.size())));
  std::ranges::transform(slots_, background_.begin(), [&](const auto& slot) {
    return static_cast<float>(slot.degree) * per_end;
  });
  // The background gets no more of this factor than at an ordinary vertex. It would otherwise
  // explain one that links to everyone as well as its communities do.
  const auto density = static_cast<float>(all_ends / (model_.vertices * model_.vertices));
  const float reach = std::reduce(background_.begin(), background_.end());
  const float factor = without_repeats(std::min(reach, density), slots_.size());
  for (float& chance : background_) chance *= factor;

  const Grades& grades = model_.weighting.grades();
  if (!grades.differ()) return;
  grades_ = grades.of_arcs() + model_.graph.offsets()[vertex];
  for (std::size_t link = 0; link < background_.size(); ++link)
    background_[link] *= model_.weighting.background_factor(grades_[link]);
}

bool SetChooser::are_mostly_heavy(std::uint32_t last_sighting) const {
  if (grades_ == nullptr) return true;
  float misfit = 0;
  for (std::uint32_t i = last_sighting; i != 0; i = sightings_[i].previous)
    misfit += std::log(model_.weighting.background_factor(grades_[sightings_[i].link]));
  return misfit <= 0;
}

// A hub is in thousands of young seeds. That it is in one says little, so it only confirms those
// that another neighbour has.
void SetChooser::set_crowded_aside() {
  crowded_.clear();
  std::size_t ordinary = 0;
  for (const VertexSets::Slot& slot : slots_) ordinary += slot.size <= kCrowded ? slot.size : 0;
  for (std::uint32_t link = 0; link < slots_.size(); ++link) {
    if (slots_[link].size <= kCrowded + ordinary) continue;
    crowded_.emplace_back(link, model_.sets.at(slots_[link]));
    slots_[link].size = 0;
  }
}

void SetChooser::look_up_in_crowded() {
  if (crowded_.empty()) return;
  seen_.clear();
  for (const Sighting& sighting : std::span(sightings_).subspan(1))
    seen_.push_back(sighting.community);
  sort_unique(seen_);
  for (const auto& [link, set] : crowded_) {
    for (const CommunityId community : seen_) {
      if (const Membership* const in = find_membership(set, community))
        sightings_.push_back({community, in->strength, link, 0});
    }
  }
}

// The next three are loops of their own, and take no branch on the data. In one loop, each step
// would wait for the look-ups of the step before.

// Whole blocks are copied, since no branch predictor can learn the sizes of the sets.
void SetChooser::copy_sets() {
  constexpr std::uint32_t kBlock = VertexSets::kPadding;
  std::size_t total = 1;
  for (const VertexSets::Slot& slot : slots_) total += slot.size;
  sightings_.resize(total + kBlock);
  Sighting* next = sightings_.data() + 1;
  for (std::uint32_t link = 0; link < slots_.size(); ++link) {
    const Set set = model_.sets.at(slots_[link]);
    const Membership* const from = set.data();
    std::size_t done = 0;
    do {
      for (std::size_t i = done; i < done + kBlock; ++i) {
        next[i].community = from[i].community;
        next[i].strength = from[i].strength;
        next[i].link = link;
      }
    } while ((done += kBlock) < set.size());
    next += set.size();
  }
  sightings_.resize(total);
}

void SetChooser::link_sightings() {
  const std::size_t total = sightings_.size();
  base_ += counts_.size();
  if (total + base_ >= std::numeric_limits<std::uint32_t>::max() ||
      last_seen_.size() != model_.communities.size()) {
    last_seen_.assign(model_.communities.size(), 0);
    base_ = 0;
  }
  counts_.resize(total);
  counts_[0] = 0;
  Sighting* const sightings = sightings_.data();
  std::uint32_t* const last_seen = last_seen_.data();
  const std::uint32_t base = base_;
  for (std::uint32_t i = 1; i < total; ++i) {
    const std::uint32_t last = std::exchange(last_seen[sightings[i].community], base + i);
    sightings[i].previous = std::max(last, base) - base;
  }
  std::uint32_t* const counts = counts_.data();
  for (std::uint32_t i = 1; i < total; ++i) counts[i] = counts[sightings[i].previous] + 1;
}

void SetChooser::list_seen() {
  seen_.resize(sightings_.size());
  CommunityId* next = seen_.data();
  const std::uint32_t least = least_sightings_;
  for (std::size_t i = 1; i < sightings_.size(); ++i) {
    *next = sightings_[i].community;
    next += counts_[i] == least ? 1 : 0;
  }
  seen_.resize(next - seen_.data());
}

// It forgets the community's sightings, so that each is offered once.
std::optional<SetChooser::Offer> SetChooser::offer_of(CommunityId community,
                                                      const Membership* own) {
  const std::uint32_t last = std::max(last_seen_[community], base_) - base_;
  const std::uint32_t links = counts_[last];
  if (links < (own != nullptr ? std::min(2U, least_sightings_) : least_sightings_)) return {};
  last_seen_[community] = 0;

  const Community& totals = model_.communities[community];
  const double size = totals.size.value();
  const double usual = totals.usual_links();
  if (size < 2) return {};
  const double least = model_.tuning.least_links * usual;
  const bool hangs_on = links <= kFewLinks && (size - 1) * links * links < least * least * usual;
  const bool has_no_other_place = model_.adopts && links >= 2 && links == slots_.size();
  if (hangs_on && !has_no_other_place) return {};
  const double strength = totals.strength.value() - (own != nullptr ? own->strength : 0);
  const bool reaches_all = own != nullptr ? links + 1 >= size : links >= size && !totals.is_young;
  return Offer{community,
               last,
               static_cast<float>(usual),
               static_cast<float>(std::max(strength, 1e-3)),
               model_.entry_price(totals, own != nullptr ? size - 1 : size),
               model_.adopts && 2 * links >= slots_.size(),
               reaches_all && are_mostly_heavy(last)};
}

void SetChooser::put_in_urn(const Offer& offer) {
  float reached = 0;
  for (std::uint32_t i = offer.last_sighting; i != 0; i = sightings_[i].previous)
    reached += sightings_[i].strength;
  const float scale =
      without_repeats(reached / offer.strength, counts_[offer.last_sighting]) / offer.strength;
  urn_.add_community(offer.usual_links);
  for (std::uint32_t i = offer.last_sighting; i != 0; i = sightings_[i].previous)
    urn_.add_chance(sightings_[i].link, sightings_[i].strength * scale);
  in_urn_.push_back(offer);
}

// A cheap and generous guess at its evidence: as if its links were all alike, and each was drawn
// when it had won most of them.
float SetChooser::hope_for(const Offer& offer) const {
  float reached = 0;
  float odds = 0;
  for (std::uint32_t i = offer.last_sighting; i != 0; i = sightings_[i].previous) {
    reached += sightings_[i].strength;
    odds += sightings_[i].strength * inverse_rates_[sightings_[i].link];
  }
  const auto links = static_cast<float>(counts_[offer.last_sighting]);
  const float reach = std::min(1.0F, reached / offer.strength);
  odds *= (1 + reach * (0.5F + reach)) / offer.strength;  // At least `without_repeats`, nearly.
  const float usual = offer.usual_links;
  return links * std::log(1 + (usual + links * 0.6F) * odds / links) -
         usual * std::log(1 + static_cast<float>(background_.size()) / (urn_.priors() + usual));
}

float SetChooser::price_of(const Offer& offer, float count_price, std::size_t others) const {
  const float price = offer.price + count_price;
  if (offer.is_linked_to_all) return std::min(price, 0.0F);
  if (others != 0) return std::max(price, static_cast<float>(model_.tuning.least_price));
  return offer.is_free_if_first ? std::min(price, 0.0F) : price;
}

// A hub's degree makes any one link likely, so the evidence can be slight. But nobody would dispute
// a link to every member, where nothing else explains those links.
bool SetChooser::pays(std::uint32_t number, float count_price, std::size_t others) const {
  const Offer& offer = in_urn_[number];
  return offer.evidence > price_of(offer, count_price, others) ||
         (offer.is_linked_to_all && urn_.stands_alone(number));
}

// A count that the prior dislikes is no obstacle yet, so that a better community can come in
// before the one that it replaces goes.
void SetChooser::add_what_pays() {
  const auto lenient = [&] {
    return std::min(0.0F, static_cast<float>(model_.count_price(count_)));
  };
  float count_price = lenient();
  hopeful_.clear();
  inverse_rates_.clear();
  for (const CommunityId community : seen_) {
    auto offer = offer_of(community, nullptr);
    if (!offer) continue;
    while (inverse_rates_.size() < background_.size())
      inverse_rates_.push_back(1 / urn_.rate(inverse_rates_.size()));
    offer->evidence = hope_for(*offer);
    if (offer->is_linked_to_all || offer->evidence > price_of(*offer, count_price, count_))
      hopeful_.push_back(*offer);
  }
  std::ranges::sort(hopeful_, {}, [](const Offer& offer) {
    return std::pair(offer.price - offer.evidence, offer.community);
  });
  for (const Offer& offer : hopeful_) {
    put_in_urn(offer);
    const std::uint32_t number = in_urn_.size() - 1;
    in_urn_[number].evidence = urn_.evidence(number);
    if (!pays(number, count_price, count_)) continue;
    urn_.toggle(number);
    ++count_;
    count_price = lenient();
  }
}

void SetChooser::drop_what_does_not_pay() {
  order_.clear();
  for (std::uint32_t number = 0; number < in_urn_.size(); ++number) {
    if (!urn_.holds(number)) continue;
    Offer& offer = in_urn_[number];
    offer.evidence = urn_.evidence(number);
    order_.emplace_back(offer.evidence - offer.price, number);
  }
  if (order_.empty()) return;
  std::ranges::sort(order_);
  auto count_price = static_cast<float>(model_.count_price(count_ - 1));
  for (const auto& [margin, number] : order_) {
    Offer& offer = in_urn_[number];
    if (count_ != order_.size()) offer.evidence = urn_.evidence(number);
    if (pays(number, count_price, count_ - 1)) continue;
    urn_.toggle(number);
    if (--count_ != 0) count_price = static_cast<float>(model_.count_price(count_ - 1));
  }
}

Set SetChooser::best_set(VertexId vertex) {
  gather(vertex);
  urn_.reset(background_, static_cast<float>(model_.prior.background_links));
  in_urn_.clear();
  for (const Membership& own : model_.sets[vertex]) {
    if (const auto offer = offer_of(own.community, &own)) {
      put_in_urn(*offer);
      urn_.enter_last();
    }
  }
  count_ = in_urn_.size();
  urn_.draw_all();

  add_what_pays();
  drop_what_does_not_pay();

  chosen_.clear();
  for (std::uint32_t number = 0; number < in_urn_.size(); ++number) {
    if (!urn_.holds(number)) continue;
    chosen_.push_back({in_urn_[number].community, urn_.links_of(number),
                       urn_.expected_links_of(number), in_urn_[number].evidence});
  }
  std::ranges::sort(chosen_, {}, &Membership::community);
  return chosen_;
}

}  // namespace pcma
