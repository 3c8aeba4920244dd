#include "model/mergers.hpp"

#include <array>

#include "core/prefetch.hpp"
#include "core/tally.hpp"
#include "graph/significance.hpp"

namespace pcma {
namespace {

// The links between two communities are counted at so many members of the smaller.
constexpr std::size_t kSampledMembers = 16;

// Parts of one community soon share members, so no other pairs are tried. Two small fragments may
// have met in only one, while large parts that have not met in a quarter are not one community.
double least_shared(double size) {
  constexpr double kFragment = 16;
  return std::min(size / 4, size * size / (kFragment * kFragment));
}

/// How a community meets another.
struct Contact {
  double shared = 0;       ///< Members,
  double own_links = 0;    ///< and their links in the one
  double other_links = 0;  ///< and in the other.
  double crossing = 0;     ///< Links between the two that no community explains.
};

/// The log-likelihood that is lost if the members of only A, of both, and of only B link to each
/// other at random, and not as the two communities have them do.
double loss_from_mixing(const Community& a, const Community& b, const Contact& contact) {
  constexpr double kTiny = 1e-9;  // A community may account for no link at all.
  const double all_a = a.links.value() + kTiny;
  const double all_b = b.links.value() + kTiny;
  const std::array<double, 3> in_a = {std::max(0.0, all_a - contact.own_links), contact.own_links,
                                      0};
  const std::array<double, 3> in_b = {0, contact.other_links,
                                      std::max(0.0, all_b - contact.other_links)};
  const std::array<double, 3> ends = {in_a[0] + contact.crossing, in_a[1] + in_b[1],
                                      in_b[2] + contact.crossing};
  const double all = ends[0] + ends[1] + ends[2];
  double loss = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = i; j < 3; ++j) {
      const double between =
          j - i == 2 ? contact.crossing : in_a[i] * in_a[j] / all_a + in_b[i] * in_b[j] / all_b;
      loss += log_ratio_term(between, ends[i] * ends[j] / all) / (i == j ? 2 : 1);
    }
  }
  return loss;
}

// Links between the two earn no reward: sibling communities have many too.
double gain_from_merging(const Model& model, const Community& a, const Community& b,
                         const Contact& contact) {
  const double size = a.size.value() + b.size.value() - contact.shared;
  const double edges = (a.links.value() + b.links.value()) / 2 + contact.crossing;
  const double bonus = simple_graph_bonus(edges, size) -
                       simple_graph_bonus(a.links.value() / 2, a.size.value()) -
                       simple_graph_bonus(b.links.value() / 2, b.size.value());
  return model.description_length(a.size.value()) + model.description_length(b.size.value()) -
         model.description_length(size) - loss_from_mixing(a, b, contact) + std::min(0.0, bonus);
}

void count_crossing_links(const Model& model, std::span<const VertexId> members,
                          Tally<Contact>& contacts, std::vector<std::uint8_t>& is_own) {
  const std::size_t step = ceil_div(members.size(), kSampledMembers);
  const double weight = static_cast<double>(members.size()) / ceil_div(members.size(), step);
  for (std::size_t i = 0; i < members.size(); i += step) {
    if (model.graph.degree(members[i]) > kHubLinks) continue;
    for_each_unexplained(model, members[i], is_own, [&](VertexId other) {
      for (const Membership& in : unless_crowded(model.sets[other])) {
        if (Contact* const contact = contacts.find(in.community)) contact->crossing += weight;
      }
    });
  }
}

struct Merger {
  double gain = 0;  ///< For each member of the smaller.
  CommunityId into = 0;
  double newcomers = 0;
};

Merger best_merger(const Model& model, CommunityId id, std::span<const VertexId> members,
                   Tally<Contact>& contacts, std::vector<std::uint8_t>& is_own) {
  const auto size = static_cast<double>(members.size());
  contacts.reset(model.communities.size());
  for (const VertexId member : members) prefetch(model.sets[member].data());
  for (const VertexId member : members) {
    const Set set = unless_crowded(model.sets[member]);
    if (set.empty()) continue;
    const float own_links = find_membership(set, id)->links;
    for (const Membership& in : set) {
      if (in.community == id || model.communities[in.community].size.value() < size) continue;
      Contact& contact = contacts[in.community];
      contact.shared += 1;
      contact.own_links += own_links;
      contact.other_links += in.links;
    }
  }
  const auto is_close = [&](const auto& row) { return row.sum.shared >= least_shared(size); };
  Merger best;
  if (std::ranges::none_of(contacts.rows(), is_close)) return best;
  count_crossing_links(model, members, contacts, is_own);
  for (const auto& row : contacts.rows()) {
    if (!is_close(row)) continue;
    const double gain =
        gain_from_merging(model, model.communities[id], model.communities[row.key], row.sum) / size;
    if (gain > best.gain) best = {gain, row.key, size - row.sum.shared};
  }
  return best;
}

}  // namespace

Fates find_mergers(const Model& model, const Context& context) {
  const Cover members = members_of(model, context);
  std::vector<Merger> mergers(members.size());
  PerWorker<Tally<Contact>> contacts(context);
  PerWorker<std::vector<std::uint8_t>> marks(context);
  for_chunks(context, members.size(), even_grain(members.size(), 64), [&](const Chunk& chunk) {
    for (CommunityId id = chunk.begin; id < chunk.end; ++id) {
      if (!members[id].empty())
        mergers[id] = best_merger(model, id, members[id], contacts.get(chunk), marks.get(chunk));
    }
  });
  auto order =
      indices_where(context, mergers.size(), [&](auto id) { return mergers[id].gain > 0; });
  std::ranges::stable_sort(order, std::greater{}, [&](auto id) { return mergers[id].gain; });

  // A gain was reckoned for the two as they were. So one that has taken in another does not move,
  // and takes in no more once it has grown by half.
  Fates fates = all_stay(mergers.size());
  std::vector<std::optional<double>> growth(mergers.size());
  for (const CommunityId id : order) {
    const CommunityId into = mergers[id].into;
    if (growth[id] || fates[into] != into || 2 * growth[into].value_or(0) > members[into].size())
      continue;
    fates[id] = into;
    growth[into] = growth[into].value_or(0) + mergers[id].newcomers;
  }
  return fates;
}

}  // namespace pcma
