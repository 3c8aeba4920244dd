#include "model/chooser.hpp"

#include <hwy/targets.h>

#include <limits>

#include "core/sort.hpp"

namespace pcma {
namespace {

/// {link, community, propensity}, in one vector move.
LinkTerm term_of(const Membership& in, Count link) {
  static_assert(offsetof(Membership, community) == 0 && offsetof(Membership, propensity) == 8);
  using Words = FourLanes::Integers;
  const Words links = Words{} + static_cast<std::int32_t>(link);
  return same_bits<LinkTerm>(__builtin_shufflevector(same_bits<Words>(in), links, 4, 0, 2, 3));
}

void grow_to(std::size_t size, auto&... vectors) { (vectors.resize(size), ...); }

}  // namespace

SetChooser::SetChooser(const Model& model)
    : model_(model),
      rules_(rules_of(model)),
      has_avx2_((hwy::SupportedTargets() & HWY_AVX2) != 0),
      last_seen_(model.communities.size()) {}

void SetChooser::catch_up() {
  rules_ = rules_of(model_);
  last_seen_.resize(model_.communities.size());
}

void SetChooser::look_ahead(std::span<const VertexId> upcoming) const {
  // Three steps, a vertex apart: a list of neighbours, their slots, and their sets.
  constexpr std::size_t kCachedVertices = 1 << 14;
  const Graph& graph = model_.graph;
  if (upcoming.size() < 4 || graph.vertex_count() < kCachedVertices) return;
  prefetch(graph.neighbours(upcoming[3]));
  for (const VertexId other : graph.neighbours(upcoming[2])) prefetch(&model_.sets.slot(other));
  for (const VertexId other : graph.neighbours(upcoming[1])) {
    const Membership* const block = model_.sets[other].data();
    prefetch(block);
    prefetch(block + VertexSets::kPadding - 1);
  }
  // The same for the vertex's own slot, set and communities.
  prefetch(&model_.sets.slot(upcoming[3]));
  prefetch(model_.sets[upcoming[2]].data());
  for (const Membership& in : model_.sets[upcoming[1]]) prefetch(rules_.communities + in.community);
}

void SetChooser::read_neighbours(VertexId vertex) {
  const auto neighbours = model_.graph.neighbours(vertex);
  degree_ = neighbours.size();
  if (sets_.size() < degree_) {
    grow_to(degree_, sets_, background_, rates_, sharers_);
    link_sums_.resize(degree_, {1, 1, 0, 0});
  }
  std::uint64_t ends = 0;
  Count memberships = 0;
  Count largest = 0;
  for (std::size_t link = 0; link < neighbours.size(); ++link) {
    const VertexSets::Slot slot = model_.sets.slot(neighbours[link]);
    sets_[link] = model_.sets.at(slot);
    background_[link] = static_cast<float>(slot.degree);
    ends += slot.degree;
    memberships += slot.size;
    largest = std::max(largest, slot.size);
  }
  term_count_ = memberships;
  if (largest > kOrdinarySet) narrow_crowded_sets();
  const float scale = chance_per_end(rules_, degree_, ends);
  for (float& chance : std::span(background_).first(degree_)) chance *= scale;
}

void SetChooser::weigh_grades(VertexId vertex) {
  const Grades& grades = model_.weighting.grades();
  if (!grades.differ()) return;
  const std::uint8_t* const own = grades.of_arcs() + model_.graph.offsets()[vertex];
  for (Count link = 0; link < degree_; ++link) {
    const float factor = model_.weighting.background_factor(own[link]);
    background_[link] *= factor;
    link_sums_[link].background_log_odds = quick_log(factor);
  }
}

// A crowded set is searched and not read.
void SetChooser::narrow_crowded_sets() {
  const auto sets = std::span(sets_).first(degree_);
  std::size_t ordinary = 0;
  for (const Set set : sets) ordinary += set.size() <= kOrdinarySet ? set.size() : 0;
  const auto is_crowded = [&](Set set) { return pcma::is_crowded(set.size(), ordinary); };
  const auto crowded = static_cast<std::size_t>(std::ranges::count_if(sets, is_crowded));
  if (crowded == 0) return;

  std::vector<CommunityId> known;
  for (const Set set : sets) {
    for (const Membership& in : is_crowded(set) ? Set() : set) known.push_back(in.community);
  }
  sort_unique(known);
  narrowed_.resize(crowded * known.size() + VertexSets::kPadding);
  Membership* next = narrowed_.data();
  for (Set& set : sets) {
    if (!is_crowded(set)) continue;
    const Membership* const first = next;
    for (const CommunityId community : known) {
      if (const Membership* const in = find_membership(set, community)) *next++ = *in;
    }
    term_count_ -= set.size() - (next - first);
    set = {first, next};
  }
}

// The next four are loops of their own, and take no branch on the data. In one loop, each step
// would wait for the look-ups of the step before.

// Whole blocks are copied, since no branch predictor can learn the sizes of the sets.
void SetChooser::copy_sets() {
  constexpr std::size_t kBlock = VertexSets::kPadding;
  if (link_terms_.size() < term_count_ + kBlock)
    grow_to(term_count_ + kBlock, link_terms_, spare_link_terms_);
  LinkTerm* next = link_terms_.data();
  for (Count link = 0, degree = degree_; link < degree; ++link) {
    const Membership* const from = sets_[link].data();
    const std::size_t size = sets_[link].size();
    std::size_t done = 0;
    do {
      for (std::size_t i = done; i < done + kBlock; ++i) next[i] = term_of(from[i], link);
    } while ((done += kBlock) < size);
    next += size;
  }
}

void SetChooser::number_link_terms(Set own) {
  const std::size_t most = own.size() + term_count_ + 1;
  if (ids_.size() < most) ids_.resize(most);
  base_ += nearby_count_;
  if (base_ + most >= std::numeric_limits<std::uint32_t>::max()) {
    std::ranges::fill(last_seen_, 0);
    base_ = 1;
  }
  std::uint32_t* const last_seen = last_seen_.data();
  CommunityId* const ids = ids_.data();
  const std::uint32_t base = base_;
  Count count = 0;
  for (const Membership& in : own) {
    ids[count] = in.community;
    last_seen[in.community] = base + count++;
  }
  for (LinkTerm& term : std::span(link_terms_).first(term_count_)) {
    const CommunityId id = ids[count] = term.local_id;
    const std::uint32_t last = last_seen[id];
    // An older value wraps around to more than any count.
    const Count number = term.local_id = std::min(last - base, count);
    last_seen[id] = base + number;
    count += last < base ? 1 : 0;
  }
  nearby_count_ = count;
}

void SetChooser::rate_links(Set own) {
  const auto count = static_cast<Count>(own.size());
  float* const weights = scales_.data();
  for (Count i = 0; i < count; ++i) weights[i] = own_rate(rules_, own[i]);
  weights[count] = 0;
  const float background = background_rate(rules_, own, degree_);
  float* const rates = rates_.data();
  for (Count link = 0; link < degree_; ++link) rates[link] = background * background_[link];
  for (const LinkTerm& term : std::span(link_terms_).first(count == 0 ? 0 : term_count_))
    rates[term.link] += weights[std::min(term.local_id, count)] * term.chance;
  for (Count link = 0; link < degree_; ++link) link_sums_[link].odds = 1 / rates[link];
}

void SetChooser::sum_link_terms() {
  LinkSums* const sums = sums_.data();
  const LinkSums* const link_sums = link_sums_.data();
  std::fill_n(sums, nearby_count_, LinkSums{});
  for (const LinkTerm& term : std::span(link_terms_).first(term_count_)) {
    const FourFloats propensity =
        __builtin_shufflevector(FourFloats{1, 1, 1, 1}, FourFloats{term.chance}, 0, 4, 4, 0);
    sums[term.local_id] =
        same_bits<LinkSums>(same_bits<FourFloats>(sums[term.local_id]) +
                            same_bits<FourFloats>(link_sums[term.link]) * propensity);
  }
}

void SetChooser::make_room() {
  if (sums_.size() > nearby_count_) return;
  grow_to(nearby_count_ + 1, sums_, offers_, mixture_, ranked_, numbers_, scales_, chosen_);
  narrow_team_.make_room(nearby_count_);
  wide_team_.make_room(nearby_count_);
}

template <class Team>
Set SetChooser::best_set_on(Team& team, VertexId vertex) {
  const Set own = model_.sets[vertex];
  read_neighbours(vertex);
  weigh_grades(vertex);
  copy_sets();
  number_link_terms(own);
  make_room();
  rate_links(own);
  sum_link_terms();
  const Surroundings around{degree_, background_.data(), link_terms_.data(), term_count_,
                            own,     ids_.data(),        sums_.data(),       nearby_count_};
  const Workspace work{offers_.data(), mixture_.data(), ranked_.data(),          numbers_.data(),
                       scales_.data(), sharers_.data(), spare_link_terms_.data()};
  return {chosen_.data(), Decision(team, rules_, around, work).run(chosen_.data())};
}

// All that it calls is inlined, and so compiled for AVX2 too.
#ifdef __x86_64__
[[gnu::target("avx2"), gnu::flatten]]
#endif
Set SetChooser::best_set_with_avx2(VertexId vertex) {
  return best_set_on(wide_team_, vertex);
}

Set SetChooser::best_set(VertexId vertex) {
  return has_avx2_ ? best_set_with_avx2(vertex) : best_set_on(narrow_team_, vertex);
}

}  // namespace pcma
