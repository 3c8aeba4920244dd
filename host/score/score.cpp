#include "pcma/score.hpp"

#include <algorithm>

#include "core/fail.hpp"
#include "core/group.hpp"
#include "core/text.hpp"
#include "graph/cover.hpp"
#include "graph/labels.hpp"
#include "score/measures.hpp"

namespace pcma {
namespace {

IndexedCover index(const Cover& cover, std::size_t vertex_end, const Context& context) {
  const auto kept = indices_where(context, cover.size(), [&](auto k) { return !cover[k].empty(); });
  Cover members = copy_rows<VertexId>(context, kept.size(), [&](auto k) { return cover[kept[k]]; });
  auto memberships = transpose(context, members, vertex_end);
  return {std::move(members), std::move(memberships)};
}

std::uint64_t universe_size(const IndexedCover& x, const IndexedCover& y, std::uint64_t given) {
  std::uint64_t covered = 0;
  for (std::size_t v = 0; v < x.memberships.size(); ++v) {
    covered += x.memberships[v].empty() && y.memberships[v].empty() ? 0 : 1;
  }
  if (given != 0 && given < covered) {
    fail(Fault::usage, "`vertices` is {}, but the covers hold {}", with_commas(given),
         counted(covered, "vertex", "vertices"));
  }
  return std::max(given, covered);
}

Cover renumber(const LabelledCover& cover, LabelTable& table, const Context& context) {
  check_cover(cover.members, cover.labels.size(), context);
  std::vector<VertexId> ids;
  ids.reserve(cover.labels.size());
  for (const std::string& label : cover.labels) ids.push_back(table.add(label));
  Cover renumbered;
  std::vector<VertexId> members;
  for (const auto community : cover.members) {
    members.clear();
    for (const VertexId vertex : community) members.push_back(ids[vertex]);
    add_community(members, renumbered);
  }
  return renumbered;
}

}  // namespace

Scores score(const Cover& found, const Cover& truth, const ScoreOptions& options,
             const Context& context) {
  const Context scoring = during(context, "scoring");
  const std::size_t vertex_end = std::max(check_cover(found, kMaxVertices, scoring),
                                          check_cover(truth, kMaxVertices, scoring));
  const IndexedCover x = index(found, vertex_end, scoring);
  const IndexedCover y = index(truth, vertex_end, scoring);
  const std::uint64_t universe = universe_size(x, y, options.vertex_count);

  Scores scores;
  scores.omega = omega_index(x, y, universe, scoring);
  if (x.members.empty() && y.members.empty()) return {1, 1, 1, 1};
  if (x.members.empty() || y.members.empty()) return scores;

  const BestMatches xy = match(x, y, universe, scoring);
  const BestMatches yx = match(y, x, universe, scoring);
  scores.nmi_lfk = 1 - (xy.relative_entropy + yx.relative_entropy) / 2;
  const double information =
      (xy.entropy - xy.conditional_entropy + yx.entropy - yx.conditional_entropy) / 2;
  const double entropy = std::max(xy.entropy, yx.entropy);
  scores.nmi_max = entropy > 0 ? information / entropy : 1;
  if (xy.jaccard > 0) scores.f1 = 2 * xy.jaccard * yx.jaccard / (xy.jaccard + yx.jaccard);
  return scores;
}

Scores score(const LabelledCover& found, const LabelledCover& truth, const ScoreOptions& options,
             const Context& context) {
  const Context scoring = during(context, "scoring");
  LabelTable table;
  const Cover x = renumber(found, table, scoring);
  return score(x, renumber(truth, table, scoring), options, context);
}

}  // namespace pcma
