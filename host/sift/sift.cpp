#include <algorithm>

#include "core/fail.hpp"
#include "core/parameters.hpp"
#include "core/rows.hpp"
#include "core/sort.hpp"
#include "graph/cover.hpp"
#include "pcma/steps.hpp"
#include "sift/evidence.hpp"

namespace pcma {
namespace {

void check_merged(const MergedCommunities& merged) {
  if (merged.egos.size() != merged.size() ||
      !std::ranges::equal(merged.members.offsets(), merged.scores.offsets())) {
    fail(Fault::usage, "merged communities need a score for each member and a row of egos each");
  }
}

void sift_one(const MergedCommunities& merged, std::size_t index, const SiftOptions& options,
              Communities& kept) {
  const std::size_t partials = merged.egos[index].size();
  if (partials == 0 || partials < options.min_partials) return;
  const double g = cohesion(merged.scores[index], partials);
  const double min_ratio =
      std::max(options.min_score_ratio, options.min_score_ratio_per_cohesion * g);

  std::vector<VertexId> members;
  std::vector<std::uint32_t> scores;
  for_each_member(merged, index, [&](VertexId vertex, std::uint32_t score) {
    if (score < options.min_score || static_cast<double>(score) / partials <= min_ratio) return;
    members.push_back(vertex);
    scores.push_back(score);
  });
  if (members.size() < kMinMembers) return;
  if (static_cast<double>(partials) / members.size() < options.min_partials_per_member) return;

  kept.members.push_back(members);
  kept.scores.push_back(scores);
  kept.partial_counts.push_back(partials);
  kept.cohesion.push_back(g);
}

Communities largest_first(const std::vector<Communities>& parts, const Context& context) {
  struct Place {
    const Communities* part;
    std::size_t index;

    auto members() const { return part->members[index]; }
  };
  std::vector<Place> order;
  for (const Communities& part : parts) {
    for (std::size_t i = 0; i < part.size(); ++i) order.push_back({&part, i});
  }
  sort_in_parallel(context, order, comes_first, &Place::members);

  Communities all;
  all.members =
      copy_rows<VertexId>(context, order.size(), [&](auto i) { return order[i].members(); });
  all.scores = copy_rows<std::uint32_t>(
      context, order.size(), [&](auto i) { return order[i].part->scores[order[i].index]; });
  for (const auto [part, index] : order) {
    all.partial_counts.push_back(part->partial_counts[index]);
    all.cohesion.push_back(part->cohesion[index]);
  }
  return all;
}

}  // namespace

Communities sift(const MergedCommunities& merged, const SiftOptions& options,
                 const Context& context) {
  validate(options);
  check_merged(merged);
  const std::size_t grain = even_grain(merged.size(), 1024);
  const Context sifting = during(context, "sifting");
  std::vector<Communities> parts(ceil_div(merged.size(), grain));
  for_chunks(sifting, merged.size(), grain, [&](const Chunk& chunk) {
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      sift_one(merged, i, options, parts[chunk.index]);
    }
  });
  return largest_first(parts, sifting);
}

Communities unsifted(const MergedCommunities& merged, const Context& context) {
  check_merged(merged);
  Communities all{merged.members, shaped_like<std::uint32_t>(merged.members),
                  std::vector<std::uint32_t>(merged.size()), std::vector<double>(merged.size())};
  for_each_index(context, merged.size(), [&](std::size_t c) {
    auto next = all.scores[c].begin();
    for_each_member(merged, c, [&](VertexId /*member*/, std::uint32_t score) { *next++ = score; });
    all.partial_counts[c] = merged.egos[c].size();
    all.cohesion[c] = cohesion(merged.scores[c], merged.egos[c].size());
  });
  return all;
}

std::vector<Parameter> parameters_of(SiftOptions& options) {
  return {
      {"min_partials", &options.min_partials, "t_l: partial communities that a community needs"},
      {"min_partials_per_member", &options.min_partials_per_member,
       "t_l by size: the same, for each member"},
      {"min_score", &options.min_score, "t_S': other egos that must have seen a member"},
      {"min_score_ratio", &options.min_score_ratio,
       "t_S'/l: the same as a share, which a member must exceed", 0, 1},
      {"min_score_ratio_per_cohesion", &options.min_score_ratio_per_cohesion,
       "t_S'/l by g: the same, as a multiple of g"},
  };
}

}  // namespace pcma
