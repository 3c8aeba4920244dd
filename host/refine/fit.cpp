#include "refine/fit.hpp"

#include <numeric>

#include "core/sort.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

constexpr std::uint32_t kUnclaimed = ~std::uint32_t{0};

// Where communities leave little to chance, any stray edge would look like one more. So the
// background is never taken to be under half the graph.
constexpr float kMinBackground = 0.5F;

/// Whether `b` is so like `a` that the rates are not worth rewriting.
bool is_same_fit(std::span<const Member> a, std::span<const Member> b) {
  return std::ranges::equal(a, b, [](Member x, Member y) {
    return x.vertex == y.vertex && std::abs(x.strength - y.strength) < 0.1F * x.strength;
  });
}

}  // namespace

ModelFit::ModelFit(const Graph& graph, const Context& context)
    : graph_(graph),
      context_(context),
      rates_(graph, context),
      claims_(graph.vertex_count(), kUnclaimed),
      tools_(context) {}

// The tasks of a wave are fitted side by side, against the model as the wave found it. Two that
// reach for the same vertices would both take them, so the later one waits for the next wave. A
// wave touches a small part of the graph, which makes that rare.
template <class Propose, class Former, class Accept>
void ModelFit::in_waves(std::size_t count, Propose propose, Former former, Accept accept) {
  const std::size_t wave_size = std::clamp<std::size_t>(graph_.vertex_count() / 100, 1, 4096);
  std::vector<Proposal> wave;
  for (std::size_t next = 0; next < count || !wave.empty();) {
    while (wave.size() < wave_size && next < count) wave.push_back({next++, {}});
    for_chunks(context_, wave.size(), 4, [&](const Chunk& chunk) {
      for (Proposal& proposal : std::span(wave).subspan(chunk.begin, chunk.size())) {
        propose(proposal, tools(chunk).fitter, chunk);
      }
    });
    std::erase_if(wave, [&](const Proposal& proposal) {
      return is_same_fit(former(proposal.task), proposal.entry.fit.members);
    });
    block_rivals(wave, former);
    for_chunks(context_, wave.size(), 4, [&](const Chunk& chunk) {
      for (const Proposal& proposal : std::span(wave).subspan(chunk.begin, chunk.size())) {
        if (!proposal.is_blocked)
          rates_.replace(former(proposal.task), proposal.entry.fit.members, tools(chunk).finder);
      }
    });
    for (Proposal& proposal : wave) {
      if (!proposal.is_blocked) accept(proposal);
    }
    std::erase_if(wave, [](const Proposal& proposal) { return !proposal.is_blocked; });
  }
}

// Each vertex goes to the first proposal that has or had it. One that loses a quarter of its
// vertices to any one other is blocked.
void ModelFit::block_rivals(std::vector<Proposal>& wave,
                            const std::function<std::span<const Member>(std::size_t)>& former) {
  const auto for_each_proposal = [&](auto visit) {
    for_chunks(context_, wave.size(), 128, [&](const Chunk& chunk) {
      for (std::uint32_t i = chunk.begin; i < chunk.end; ++i) {
        visit(i, former(wave[i].task));
        visit(i, std::span<const Member>(wave[i].entry.fit.members));
      }
    });
  };
  for_each_proposal([&](std::uint32_t i, std::span<const Member> members) {
    for (const Member member : members) {
      const std::atomic_ref claim(claims_[member.vertex]);
      for (std::uint32_t held = claim; i < held && !claim.compare_exchange_weak(held, i);) {
      }
    }
  });
  for (Proposal& proposal : wave) proposal.is_blocked = false;
  for_each_proposal([&](std::uint32_t i, std::span<const Member> members) {
    std::vector<std::uint32_t> winners;
    for (const Member member : members) {
      if (claims_[member.vertex] != i) winners.push_back(claims_[member.vertex]);
    }
    std::ranges::sort(winners);
    const std::size_t reach = std::max<std::size_t>(1, members.size() / 4);
    for (std::size_t j = reach; j < winners.size(); ++j)
      wave[i].is_blocked |= winners[j] == winners[j - reach];
  });
  for_each_proposal([&](std::uint32_t /*i*/, std::span<const Member> members) {
    for (const Member member : members)
      std::atomic_ref(claims_[member.vertex]).store(kUnclaimed, std::memory_order_relaxed);
  });
}

float ModelFit::background() const {
  double explained = 0;
  for (const Entry& entry : entries_) explained += entry.fit.edges;
  return std::max<float>(
      kMinBackground, static_cast<float>(1 - explained / static_cast<double>(graph_.edge_count())));
}

void ModelFit::add(std::size_t seed_count, const SeedAt& seed_at) {
  const float share = background();
  const auto propose = [&](Proposal& proposal, Fitter& fitter, const Chunk& chunk) {
    proposal.entry = {};
    seed_at(proposal.task, proposal.entry, chunk);
    proposal.entry.fit = fitter.grow(proposal.entry.fit.members, share);
  };
  in_waves(
      seed_count, propose, [](std::size_t /*task*/) { return std::span<const Member>(); },
      [&](Proposal& proposal) { entries_.push_back(std::move(proposal.entry)); });
}

void ModelFit::refit(bool unsettled_only) {
  const float share = background();
  std::vector<std::pair<float, std::size_t>> order;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (!std::exchange(entries_[i].is_settled, true) || !unsettled_only)
      order.emplace_back(entries_[i].fit.gain, i);
  }
  sort_in_parallel(context_, order, std::less{});
  const auto former = [&](std::size_t task) {
    return std::span<const Member>(entries_[order[task].second].fit.members);
  };
  const auto propose = [&](Proposal& proposal, Fitter& fitter, const Chunk& /*chunk*/) {
    FittedCommunity& own = entries_[order[proposal.task].second].fit;
    proposal.entry.fit = fitter.refit(own.members, share);
    own.gain = proposal.entry.fit.gain;
    own.edges = proposal.entry.fit.edges;
  };
  in_waves(order.size(), propose, former, [&](Proposal& proposal) {
    Entry& entry = entries_[order[proposal.task].second];
    entry.is_whole =
        entry.is_whole && proposal.entry.fit.members.size() <= entry.fit.members.size() * 5 / 4;
    entry.is_settled = std::ranges::equal(entry.fit.members, proposal.entry.fit.members, {},
                                          &Member::vertex, &Member::vertex);
    entry.fit = std::move(proposal.entry.fit);
  });
  std::erase_if(entries_, [](const Entry& entry) { return entry.fit.members.empty(); });
}

void ModelFit::divide() {
  std::vector<std::vector<std::vector<Member>>> parts(entries_.size());

  for_chunks(context_, entries_.size(), 4, [&](const Chunk& chunk) {
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      if (std::exchange(entries_[i].is_whole, true)) continue;
      parts[i] = tools(chunk).divider.divide(entries_[i].fit.members);
      if (parts[i].empty()) continue;
      rates_.replace(std::exchange(entries_[i].fit.members, {}), {}, tools(chunk).finder);
      for (const auto& part : parts[i]) rates_.replace({}, part, tools(chunk).finder);
    }
  });
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const float edges = entries_[i].fit.edges;
    for (auto& part : parts[i])
      entries_.push_back({{std::move(part), 0, edges / parts[i].size()}, entries_[i].seed, true});
  }
  std::erase_if(entries_, [](const Entry& entry) { return entry.fit.members.empty(); });
}

// The floor under the background lets a well-connected vertex into many communities. So each member
// must also pay half its cost against plain chance, where the rest of the graph is large enough to
// tell.
void ModelFit::trim() {
  const double ends = 2.0 * graph_.edge_count();
  const double per_degrees = background() / ends;
  for_chunks(context_, entries_.size(), 16, [&](const Chunk& chunk) {
    for (Entry& entry : std::span(entries_).subspan(chunk.begin, chunk.size())) {
      std::vector<Member>& members = entry.fit.members;
      const auto degree = [&](std::uint32_t i) {
        return static_cast<double>(graph_.degree(members[i].vertex));
      };
      double share = 0;
      for (std::uint32_t i = 0; i < members.size(); ++i) share += degree(i) / ends;
      if (share > 0.25) continue;
      std::vector<double> edges(members.size());
      tools(chunk).finder.for_each_link(
          members, [&](std::uint32_t i, std::uint32_t j, std::uint32_t k) {
            edges[i] += EdgeRates::between(members[i].strength, members[j].strength) /
                        (rates_.of(members[i].vertex)[k] +
                         per_degrees * degree(i) * degree(j) / EdgeRates::kUnit);
          });
      const double cost = std::log(static_cast<double>(graph_.vertex_count()) / members.size()) / 2;
      std::vector<Member> kept;
      for (std::uint32_t i = 0; i < members.size(); ++i) {
        if (poisson_surprise(edges[i], share * degree(i)) >= cost) kept.push_back(members[i]);
      }
      members = std::move(kept);
    }
  });
  std::erase_if(entries_,
                [](const Entry& entry) { return entry.fit.members.size() < kMinMembers; });
}

bool ModelFit::is_explained(VertexId vertex) const {
  return std::ranges::any_of(rates_.of(vertex), [](EdgeRates::Units units) { return units != 0; });
}

}  // namespace pcma
