#include "refine/finish.hpp"

#include "core/group.hpp"
#include "graph/cover.hpp"
#include "graph/significance.hpp"
#include "model/fit.hpp"
#include "refine/candidates.hpp"

namespace pcma {
namespace {

// A partition puts every vertex somewhere, so some of its groups are only what was left over.
Fates fates_of(const TaggedCover& cover, const std::optional<std::vector<bool>>& tiny,
               const Model& model, const Context& context) {
  Fates fates(cover.size());
  std::iota(fates.begin(), fates.end(), 0);
  if (!tiny) return fates;
  const auto edges = count_edges(model.firm, cover.members, context);
  for (CommunityId c = 0; c < cover.size(); ++c) {
    if (cover.tags[c] != kDisjoint) continue;
    const Community& fitted = model.communities[c];
    const bool pays =
        fitted.size.value() >= kMinMembers && model.gain(fitted) > model.tuning.least_gain_if_tiny;
    if (((*tiny)[c] && !pays) ||
        !is_denser_inside(model.vertices, static_cast<double>(cover.members[c].size()),
                          edges[c].density, static_cast<double>(edges[c].outer)))
      fates[c] = kDropped;
  }
  return fates;
}

}  // namespace

TaggedCover connected(const Graph& graph, const TaggedCover& cover, bool only_largest,
                      const Context& context) {
  const auto firsts = connected_pieces(graph, cover.members, context);
  TaggedCover pieces;
  for (std::size_t c = 0; c < cover.size(); ++c) {
    const auto members = cover.members[c];
    if (std::ranges::max(firsts[c]) == 0) {
      pieces.add(members, cover.tags[c]);
      continue;
    }
    std::vector<std::vector<VertexId>> rows(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) rows[firsts[c][i]].push_back(members[i]);
    const auto* const largest = &*std::ranges::max_element(rows, {}, std::ranges::size);
    for (const auto& row : rows) {
      if (row.size() >= kMinMembers && (&row == largest || !only_largest))
        pieces.add(row, cover.tags[c]);
    }
  }
  return pieces;
}

std::vector<bool> are_tiny(const Cover& cover, const Parts& parts, const Tuning& tuning) {
  std::vector<double> sizes(parts.count);
  std::vector<double> squares(parts.count);
  for (const auto members : cover) {
    sizes[parts.of[members.front()]] += static_cast<double>(members.size());
    squares[parts.of[members.front()]] += std::pow(members.size(), 2);
  }
  std::vector<bool> tiny;
  for (const auto members : cover) {
    const std::uint32_t part = parts.of[members.front()];
    tiny.push_back(static_cast<double>(members.size()) <
                   tuning.tiny_share * squares[part] / sizes[part]);
  }
  return tiny;
}

TaggedCover with_overlaps(const Experiment& experiment, TaggedCover cover,
                          const std::optional<std::vector<bool>>& tiny) {
  if (std::ranges::count(cover.tags, kDisjoint) == 0) return cover;
  const Run& run = experiment.whole();
  Model start = experiment.model_of(run);
  start.undisputed_links = experiment.tuning().undisputed_links;
  Fit fit(std::move(start), run.key, *run.backend, run.context);
  fit.plant(cover.members);
  fit.end_burn_in();
  fit.sweep();
  const Model& model = fit.model();
  const Fates fates = fates_of(cover, tiny, model, run.context);
  fit.apply(fates);
  fit.adopt();

  // The model knows one scale, so it takes a few links to a sibling community for a membership.
  const double least_share = experiment.tuning().least_second_share;
  const Cover chosen = group_by_key<VertexId>(
      run.context, cover.size(), model.graph.vertex_count(), [&](VertexId vertex, auto emit) {
        float most = 0;
        for (const Membership& in : model.sets[vertex]) most = std::max(most, in.links);
        for (const Membership& in : model.sets[vertex]) {
          if (in.links >=
              std::min(least_share * most, model.communities[in.community].usual_links()))
            emit(in.community, vertex);
        }
      });
  TaggedCover wider;
  std::vector<VertexId> members;
  for (std::size_t c = 0; c < cover.size(); ++c) {
    if (fates[c] == kDropped) continue;
    members.clear();
    std::ranges::set_union(cover.members[c],
                           cover.tags[c] == kDisjoint ? chosen[c] : cover.members[c],
                           std::back_inserter(members));
    wider.add(members, cover.tags[c]);
  }
  // A vertex may have joined only through others that did not.
  return connected(model.graph, wider, /*only_largest=*/true, run.context);
}

}  // namespace pcma
