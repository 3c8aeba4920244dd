#include "refine/fit.hpp"

#include "core/tally.hpp"
#include "graph/cover.hpp"
#include "refine/waves.hpp"

namespace pcma {
namespace {

// A vertex decides again once the stirs around it are more than half its links beyond this many.
// With fewer links, any one change can matter.
constexpr std::uint32_t kTouchyDegree = 10;

// A vertex starts in at most so many of the seeds, those that it has most links to. A hub is in
// thousands, and can still take the offers of the rest.
constexpr std::size_t kMostPlanted = 12;

// A member with more links than this wakes no one for a seed, since they lead everywhere.
constexpr std::uint32_t kWakingLinks = 200;

// How many vertices ahead a set is fetched.
constexpr std::size_t kSetsAhead = 8;

// What a neighbour's change adds. A young community grows from two links, and a settled one seldom
// wins a vertex through one more member. Leaving makes no one a new offer.
enum Stirs : std::uint32_t {
  kNothing = 0,
  kLeft = 1,
  kJoined = 2,
  kJoinedYoung = 8,
  kAlways = 1 << 30
};

/// Moves a vertex's part in the communities' sums from `before` to `after`. Returns the stirs
/// that it makes.
Stirs recount(Set before, Set after, std::vector<Community>& communities, bool are_shared) {
  constexpr Membership kAbsent{kDropped, 0, 0, 0};
  Stirs stirs = kNothing;
  while (!before.empty() || !after.empty()) {
    const CommunityId id = std::min(before.empty() ? kDropped : before.front().community,
                                    after.empty() ? kDropped : after.front().community);
    const auto take = [&](Set& set) {
      if (set.empty() || set.front().community != id) return kAbsent;
      return std::exchange(set, set.subspan(1)).front();
    };
    const Membership was = take(before);
    const Membership is = take(after);
    Community& community = communities[id];
    community.size.change(was.community == id ? 1 : 0, is.community == id ? 1 : 0, are_shared);
    community.links.change(was.links, is.links, are_shared);
    community.strength.change(was.strength, is.strength, are_shared);
    community.evidence.change(was.evidence, is.evidence, are_shared);
    if (was.community == is.community) continue;
    stirs = std::max(stirs, was.community == id  ? kLeft
                            : community.is_young ? kJoinedYoung
                                                 : kJoined);
  }
  return stirs;
}

/// `set` after `fates`, in which memberships that end in one community are added up.
void follow_fates(Set set, const Fates& fates, std::vector<Membership>& result) {
  result.clear();
  for (Membership in : set) {
    in.community = fates[in.community];
    if (in.community == kDropped) continue;
    const auto place = std::ranges::lower_bound(result, in.community, {}, &Membership::community);
    if (place == result.end() || place->community != in.community) {
      result.insert(place, in);
    } else {
      *place = {in.community, place->links + in.links, place->strength + in.strength,
                place->evidence + in.evidence};
    }
  }
}

}  // namespace

Fit::Fit(Model model, const Context& context, MakeSetSolver make_solver)
    : model_(std::move(model)),
      context_(context),
      is_parallel_(worker_count(context) > 1),
      solver_(make_solver(model_, context)),
      stirs_(model_.graph.vertex_count(), kAlways) {}

bool Fit::takes_part(VertexId vertex) const {
  const std::uint32_t degree = model_.graph.degree(vertex);
  return degree != 0 && degree <= kMostLinks;
}

bool Fit::is_restless(VertexId vertex) const {
  const std::uint32_t degree = model_.firm.degree(vertex);
  return stirs_[vertex] > (degree - std::min(degree, kTouchyDegree)) / 2;
}

void Fit::wake(VertexId vertex) {
  std::atomic_ref(stirs_[vertex]).store(kAlways, std::memory_order_relaxed);
}

void Fit::stir_around(VertexId vertex, std::uint32_t amount) {
  wake(vertex);
  for (const VertexId other : model_.firm.neighbours(vertex)) {
    // Many are sure to decide already, and a look is cheaper than a locked addition.
    const std::atomic_ref stirs(stirs_[other]);
    const std::uint32_t before = stirs.load(std::memory_order_relaxed);
    if (!is_parallel_) {
      stirs.store(before + (before < kAlways ? amount : 0), std::memory_order_relaxed);
    } else if (before < kAlways) {
      stirs.fetch_add(amount, std::memory_order_relaxed);
    }
  }
}

void Fit::replace(std::span<const VertexId> vertices, const Ragged<Membership>& sets,
                  bool stirs_neighbours) {
  for_chunks(context_, vertices.size(), even_grain(vertices.size(), 512), [&](const Chunk& chunk) {
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      if (i + kSetsAhead < vertices.size()) prefetch(model_.sets[vertices[i + kSetsAhead]].data());
      const Stirs stirs =
          recount(model_.sets[vertices[i]], sets[i], model_.communities, is_parallel_);
      if (stirs != kNothing && stirs_neighbours) stir_around(vertices[i], stirs);
    }
  });
  model_.sets.replace(vertices, sets, context_);
}

// A seed makes an offer to few of its members' neighbours: those that have two links to it.
void Fit::wake_around(const Cover& seeds) {
  if (sweeps_ == 0) return;
  PerWorker<Tally<std::uint32_t>> tallies(context_);
  for_chunks(context_, seeds.size(), even_grain(seeds.size(), 64), [&](const Chunk& chunk) {
    Tally<std::uint32_t>& links = tallies.get(chunk);
    for (std::size_t seed = chunk.begin; seed < chunk.end; ++seed) {
      links.reset(stirs_.size());
      for (const VertexId member : seeds[seed]) {
        wake(member);
        if (model_.firm.degree(member) > kWakingLinks) continue;
        for (const VertexId other : model_.firm.neighbours(member)) {
          if (++links[other] == (model_.firm.degree(other) <= kFewLinks ? 1 : 2)) wake(other);
        }
      }
    }
  });
}

void Fit::plant(const Cover& seeds) {
  const auto first = static_cast<CommunityId>(model_.communities.size());
  model_.communities.resize(first + seeds.size());
  const auto links = count_inner_links(model_.firm, seeds, context_);
  auto added = group_by_key<Membership>(context_, stirs_.size(), seeds.size(),
                                        [&](CommunityId seed, auto emit) {
                                          for (std::size_t i = 0; i < seeds[seed].size(); ++i) {
                                            const auto own = static_cast<float>(links[seed][i]);
                                            if (own != 0 && takes_part(seeds[seed][i]))
                                              emit(seeds[seed][i], {first + seed, own, own, 0});
                                          }
                                        });
  const auto vertices =
      indices_where(context_, added.size(), [&](VertexId v) { return !added[v].empty(); });
  const auto best_added = [&](VertexId vertex) {
    return added[vertex].first(std::min(added[vertex].size(), kMostPlanted));
  };
  for_each_index(context_, vertices.size(), [&](std::size_t i) {
    const auto best = best_added(vertices[i]);
    if (best.size() == added[vertices[i]].size()) return;
    std::ranges::stable_sort(added[vertices[i]], std::greater{}, &Membership::links);
    std::ranges::sort(best, {}, &Membership::community);
  });
  const auto size_of = [&](auto i) {
    return model_.sets[vertices[i]].size() + best_added(vertices[i]).size();
  };
  const auto fill = [&](auto i, std::span<Membership> set) {
    std::ranges::copy(best_added(vertices[i]),
                      std::ranges::copy(model_.sets[vertices[i]], set.begin()).out);
  };
  replace(vertices, make_rows<Membership>(context_, vertices.size(), size_of, fill), false);
  wake_around(seeds);
}

// Those whose prices change must decide again. The first time that is everyone, since the prior
// starts to go by the counts.
void Fit::come_of_age(bool only_if_it_pays) {
  std::vector<std::uint8_t> has_aged(model_.communities.size());
  for_each_index(context_, has_aged.size(), [&](CommunityId id) {
    Community& community = model_.communities[id];
    if (!community.is_young || community.size.value() == 0) return;
    if (only_if_it_pays && model_.gain(community) <= 0) return;
    community.is_young = false;
    has_aged[id] = 1;
  });
  const auto is_dearer = [&](const Membership& in) { return has_aged[in.community] != 0; };
  for_each_index(context_, stirs_.size(), [&](VertexId vertex) {
    if (!has_counts_ || std::ranges::any_of(model_.sets[vertex], is_dearer))
      stirs_[vertex] = kAlways;
  });
  has_counts_ = true;
  model_.prior = learn_prior(model_, has_counts_, context_);
  learn_weighting(model_, context_);
}

void Fit::sweep() {
  // A graph without triangles has no seeds at first, and so nothing to decide.
  if (model_.communities.empty()) {
    std::ranges::fill(stirs_, 0);
    ++sweeps_;
    return;
  }
  for (const auto wave : deal_into_waves(stirs_.size(), sweeps_++, context_)) {
    auto restless = indices_where(context_, wave.size(), [&](std::size_t i) {
      return is_restless(wave[i]) && takes_part(wave[i]);
    });
    for_each_index(context_, restless.size(),
                   [&](std::size_t i) { stirs_[restless[i] = wave[restless[i]]] = 0; });
    replace(restless, solver_->solve(restless, context_));
  }
  model_.prior = learn_prior(model_, has_counts_, context_);
}

void Fit::adopt() {
  model_.adopts = true;
  const auto orphans = indices_where(context_, stirs_.size(), [&](VertexId vertex) {
    return model_.sets[vertex].empty() && takes_part(vertex);
  });
  replace(orphans, solver_->solve(orphans, context_), false);
  model_.adopts = false;
}

void Fit::apply(const Fates& fates) {
  const auto vertices = indices_where(context_, stirs_.size(), [&](VertexId vertex) {
    return std::ranges::any_of(model_.sets[vertex], [&](const Membership& in) {
      return fates[in.community] != in.community;
    });
  });
  const std::size_t grain = even_grain(vertices.size(), 1024);
  std::vector<Ragged<Membership>> parts(ceil_div(vertices.size(), grain));
  for_chunks(context_, vertices.size(), grain, [&](const Chunk& chunk) {
    std::vector<Membership> set;
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      follow_fates(model_.sets[vertices[i]], fates, set);
      parts[chunk.index].push_back(set);
    }
  });
  replace(vertices, concatenate(context_, std::move(parts)));
}

}  // namespace pcma
