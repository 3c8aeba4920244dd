#include "refine/fitter.hpp"

#include <bit>
#include <numbers>

#include "core/prefetch.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// θ has a gamma prior of this shape: members differ in activity by about a fifth.
constexpr float kShape = 20;

// A seed is a fragment, in which true members have few links. So its first steps take in vertices
// that fall short by this much log-likelihood, and the later ones drop those that were wrong.
constexpr float kLeniency = 2.5F;
constexpr int kLenientSteps = 2;
constexpr int kSeedSteps = 8;
constexpr int kRefitSteps = 4;

// Unchecked, a seed runs on to the coarsest structure around it, thinning as it goes. So a climb
// ends when it has outgrown its start and a step keeps less than this share of its rate.
constexpr float kMinRateKept = 0.7F;

// A set with under this multiple of the edges that chance gives it is not worth a step.
constexpr double kMinLift = 1.5;

// A seed is passed over when the model already has most of its edges.
constexpr float kMinUnexplained = 0.3F;

// Every step reads all its members' neighbours, and a vertex with more says little about anyone.
constexpr std::uint32_t kMaxMemberDegree = 20'000;

/// Within 10⁻⁴, in a quarter of the time of `std::log`, and the same on every machine.
float quick_log(double x) {
  const auto bits = std::bit_cast<std::int64_t>(x);
  const std::int64_t exponent = (bits - std::bit_cast<std::int64_t>(0.70710678)) >> 52;
  const auto mantissa =
      static_cast<float>(std::bit_cast<double>(bits - exponent * (std::int64_t{1} << 52)));
  const float z = (mantissa - 1) / (mantissa + 1);
  return std::numbers::ln2_v<float> * static_cast<float>(exponent) +
         z * (2 + z * z * (0.6666667F + 0.4F * z * z));
}

}  // namespace

FittedCommunity Fitter::grow(std::span<const Member> seed, float background) {
  background_ = background / (2.0F * graph_.edge_count());
  former_ = {};
  return climb(seed, true);
}

FittedCommunity Fitter::refit(std::span<const Member> current, float background) {
  background_ = background / (2.0F * graph_.edge_count());
  former_ = current;
  return climb(current, false);
}

// Each step fits the rates to the members, and then takes as members all whom those rates favour.
FittedCommunity Fitter::climb(std::span<const Member> start, bool is_seed) {
  members_.assign(start.begin(), start.end());
  std::erase_if(members_,
                [&](Member member) { return graph_.degree(member.vertex) > kMaxMemberDegree; });
  if (is_seed && !is_promising(members_)) return {};

  const auto has_settled = [&] {
    return std::ranges::equal(members_, next_, {}, &Member::vertex, &Member::vertex);
  };
  const std::size_t outgrown = 3 * members_.size() / 2 + 250;
  FittedCommunity best;
  float last_gain = 0;
  float last_rate = 0;

  const int steps = is_seed ? kSeedSteps : kRefitSteps;
  for (int step = 0; step < steps && members_.size() >= kMinMembers; ++step) {
    find_links();
    if (!fit_rates(is_seed && step == 0)) break;
    if (rate_ < kMinRateKept * last_rate && members_.size() > outgrown && best.gain > 0) break;
    last_rate = rate_;
    weigh_links();
    const int strict_steps = is_seed ? step - kLenientSteps : step;
    const FittedCommunity fit = judge(strict_steps < 0 ? kLeniency : 0);
    if (fit.gain > best.gain) best = {members_, fit.gain, fit.edges};
    if (std::exchange(last_gain, fit.gain) >= fit.gain && strict_steps > 0) break;
    if (strict_steps < 0 && has_settled()) {
      judge(0);
      step = kLenientSteps - 1;
    }
    if (has_settled()) break;
    members_.swap(next_);
  }
  return best;
}

// A table keyed by vertices' low bits, which stays in the cache however large the graph is.
std::size_t Fitter::clear_marks(std::size_t wanted) {
  marks_.assign(std::bit_ceil(std::min(wanted, graph_.vertex_count())), 0);
  return marks_.size() - 1;
}

// A look at a few members' edges turns most seeds away, for a fraction of the cost of a step.
bool Fitter::is_promising(std::span<const Member> seed) {
  constexpr std::size_t kSampled = 8;
  const std::size_t mask = clear_marks(512 * seed.size());
  for (const Member member : seed) marks_[member.vertex & mask] = 1;
  std::uint32_t edges = 0;
  std::uint32_t unexplained = 0;
  double sampled_volume = 0;
  for (std::size_t i = 0; i < seed.size(); i += ceil_div(seed.size(), kSampled)) {
    sampled_volume += graph_.degree(seed[i].vertex);
    const EdgeRates::Units* units = rates_.of(seed[i].vertex).data();
    for (const VertexId vertex : graph_.neighbours(seed[i].vertex)) {
      edges += marks_[vertex & mask];
      unexplained += marks_[vertex & mask] & std::uint32_t{*units++ == 0};
    }
  }
  double volume = 0;
  for (const Member member : seed) volume += graph_.degree(member.vertex);
  return edges > kMinLift * sampled_volume * volume / (2.0 * graph_.edge_count()) &&
         static_cast<float>(unexplained) > kMinUnexplained * static_cast<float>(edges);
}

// One link never makes a member, and most neighbours have only one. Marking those that are seen
// twice lets the rest of a step handle a fraction of the edges.
std::size_t Fitter::mark_twice_linked() {
  const std::size_t mask = clear_marks(16 * static_cast<std::size_t>(volume_) + 1);
  std::uint8_t* const marks = marks_.data();
  for (const Member member : members_) marks[member.vertex & mask] = 1;
  for (const Member member : members_) {
    prefetch(rates_.of(member.vertex));
#pragma GCC unroll 4
    for (const VertexId vertex : graph_.neighbours(member.vertex))
      marks[vertex & mask] = 2 * marks[vertex & mask] + 1;
  }
  return mask;
}

// The links from members to marked vertices, each with its vertex in the place of its node.
std::span<Fitter::Link> Fitter::list_marked_links() {
  const std::size_t mask = mark_twice_linked();
  const std::uint8_t* const marks = marks_.data();
  links_.resize(static_cast<std::size_t>(volume_) + 1);
  Link* link = links_.data();
  for (std::uint32_t i = 0; i < members_.size(); ++i) {
    const auto neighbours = graph_.neighbours(members_[i].vertex);
    if (positions_.size() <= neighbours.size()) positions_.resize(2 * neighbours.size() + 1);
    std::uint32_t* end = positions_.data();
    // Without a branch, since which neighbours pass follows no pattern.
#pragma GCC unroll 4
    for (std::size_t k = 0; k < neighbours.size(); ++k) {
      *end = k;
      end += std::size_t{marks[neighbours[k] & mask] > 1};
    }
    const auto units = rates_.of(members_[i].vertex);
    for (const std::uint32_t k : std::span(positions_.data(), end))
      *link++ = {neighbours[k], i, units[k]};
  }
  return {links_.data(), link};
}

// Leaves the links among members in `links_`, and those to other candidates in `outer_links_`.
void Fitter::find_links() {
  for (const Member member : members_) prefetch(&arrays_of(graph_).offsets[member.vertex]);
  std::size_t volume = 0;
  for (const Member member : members_) {
    volume += graph_.degree(member.vertex);
    prefetch(graph_.neighbours(member.vertex));
  }
  volume_ = static_cast<double>(volume);
  const std::span<Link> found = list_marked_links();

  ids_.reset(std::min(found.size() + members_.size() + former_.size(), graph_.vertex_count()));
  for (const Member member : members_) ids_.add(member.vertex);
  former_strengths_.assign(members_.size() + former_.size() + 1, 0);
  for (const Member member : former_) former_strengths_[ids_.add(member.vertex)] = member.strength;
  for (Link& link : found) link.node = ids_.add(link.node);
  for (const VertexId vertex : ids_.keys()) prefetch(&arrays_of(graph_).offsets[vertex]);

  link_counts_.assign(ids_.size(), 0);
  outer_links_.resize(found.size() + 1);
  Link* inner = links_.data();
  Link* outer = outer_links_.data();
  const std::size_t size = members_.size();
  const std::span<const float> former = former_strengths_;
  for (Link link : found) {
    ++link_counts_[link.node];
    link.others -= EdgeRates::between(former[std::min<std::size_t>(link.node, former.size() - 1)],
                                      former[link.member]);
    *inner = *outer = link;
    inner += std::size_t{link.node < size};
    outer += std::size_t{link.node >= size};
  }
  outer_links_.resize(outer - outer_links_.data());
  links_.resize(inner - links_.data());
  nodes_.resize(ids_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const VertexId vertex = ids_.keys()[i];
    nodes_[i] = {vertex, link_counts_[i], static_cast<float>(graph_.degree(vertex)), 0, 0, 1, 0};
  }
}

// One round of EM on λ and the members' θ. Returns false if they are hardly denser than chance.
bool Fitter::fit_rates(bool from_counts) {
  if (static_cast<double>(links_.size()) <=
      kMinLift * volume_ * volume_ / (2.0 * graph_.edge_count()))
    return false;
  const auto size = static_cast<float>(members_.size());
  const auto members = std::span(nodes_).first(members_.size());
  rate_ = 1;
  const float even = std::sqrt(static_cast<float>(links_.size()) / (size * (size - 1)));
  for (std::size_t i = 0; i < members.size(); ++i)
    members[i].activity = from_counts ? even : members_[i].strength;
  for (const Link& link : links_) {
    const float rate = rate_of(link);
    nodes_[link.node].edges += rate / (rate + rest_of(link));
  }

  float ends = 0;
  for (const Node& node : members) ends += node.edges;
  float squares = 0;
  for (Node& node : members) {
    node.activity = (std::exchange(node.edges, 0) + kShape) / (ends / size + kShape);
    squares += node.activity * node.activity;
  }
  rate_ = ends / (size * size - squares);
  for (std::size_t i = 0; i < members.size(); ++i)
    members_[i].strength = members[i].activity * std::sqrt(rate_);
  for (Node& node : std::span(nodes_).subspan(members.size())) {
    node.activity = (static_cast<float>(node.links) + kShape) / (rate_ * size + kShape);
  }
  return rate_ > EdgeRates::kUnit;
}

void Fitter::weigh_links() {
  for (const Buffer<Link>* links : {&links_, &outer_links_}) {
    for (const Link& link : *links) {
      const float rate = rate_of(link);
      const float rest = rest_of(link);
      const float inverse = 1 / (rate + rest);
      Node& node = nodes_[link.node];
      node.edges += rate * inverse;
      node.likelihood *= rest * inverse;
      if (node.likelihood < 1e-250)
        node.log_odds -= static_cast<float>(std::log(std::exchange(node.likelihood, 1)));
    }
  }
}

// Returns the gain and edges of the present members, and leaves those who should be members in
// `next_`.
FittedCommunity Fitter::judge(float leniency) {
  const auto size = static_cast<float>(members_.size());
  const float cost = quick_log(std::max(graph_.vertex_count() - size, 1.0F) / size) - leniency;
  FittedCommunity fit{
      {}, static_cast<float>(-log_choose(graph_.vertex_count(), members_.size())), 0};
  next_.clear();

  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const Node& node = nodes_[i];
    const bool is_member = i < members_.size();
    if (!is_member && (node.links < 2 || node.degree > kMaxMemberDegree)) continue;
    const float log_odds = node.log_odds - quick_log(node.likelihood);
    const float expected = rate_ * (size - (is_member ? node.activity : 0));
    if (!is_member && log_odds - expected * std::min(node.activity, 1.0F) + 1 < cost) continue;

    // With θ integrated out, by Stirling's formula.
    const float activity = (kShape + node.edges) / (kShape + expected);
    const float evidence = log_odds - node.edges * (quick_log(node.activity) + 1) +
                           (kShape + node.edges) * quick_log(activity) -
                           quick_log(1 + node.edges / kShape) / 2;
    const Member member{node.vertex, activity * std::sqrt(rate_)};
    if (is_member) {
      fit.gain += evidence - (log_odds - expected * node.activity) / 2;  // A pair has two ends.
      fit.edges += node.edges / 2;
    }
    if (node.links >= 2 && evidence > cost) next_.push_back(member);
  }
  if (!std::ranges::is_sorted(next_, {}, &Member::vertex))
    std::ranges::sort(next_, {}, &Member::vertex);
  return fit;
}

}  // namespace pcma
