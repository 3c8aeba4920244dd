#include "select/select.hpp"

#include "core/parameters.hpp"
#include "core/rows.hpp"
#include "core/sort.hpp"
#include "graph/cover.hpp"
#include "sift/evidence.hpp"

namespace pcma {
namespace {

template <class T>
std::vector<T> pick(const std::vector<T>& values, std::span<const std::uint32_t> order) {
  std::vector<T> picked;
  for (const std::uint32_t i : order) picked.push_back(values[i]);
  return picked;
}

Communities rate_and_filter(const Graph& graph, const Communities& all,
                            const SelectOptions& options, const Context& context) {
  const Ratings ratings =
      is_rated(all) ? Ratings{all.credibility, all.belonging} : rate(graph, all.members, context);
  auto order = indices_where(context, all.size(), [&](std::size_t i) {
    return all.members[i].size() >= options.min_size &&
           ratings.credibility[i] >= options.min_credibility;
  });
  const auto members = [&](std::uint32_t i) { return all.members[i]; };
  if (!std::ranges::is_sorted(order, comes_first, members))
    sort_in_parallel(context, order, comes_first, members);
  return {pick(all.members, order, context),
          pick(all.scores, order, context),
          pick(all.partial_counts, order),
          pick(all.cohesion, order),
          pick(ratings.credibility, order),
          pick(ratings.belonging, order, context),
          all.support};
}

}  // namespace

void check_communities(const Graph& graph, const Communities& communities, const Context& context) {
  check_cover(communities.members, graph.vertex_count(), context);
  if (communities.partial_counts.size() != communities.size() ||
      communities.cohesion.size() != communities.size() ||
      !std::ranges::equal(communities.members.offsets(), communities.scores.offsets())) {
    fail(Fault::usage,
         "communities need a score for each member, and a partial count and a cohesion each");
  }
}

Communities select(const Graph& graph, const Communities& communities, const SelectOptions& options,
                   const Context& context) {
  const Context selecting = during(context, "selecting");
  validate(options);
  check_communities(graph, communities, selecting);
  Communities kept = rate_and_filter(graph, communities, options, selecting);
  if (!options.assign_all) return kept;
  return rate_and_filter(graph, assign_all(graph, kept, selecting), {}, selecting);
}

std::vector<Parameter> parameters_of(SelectOptions& options) {
  return {
      {"min_size", &options.min_size, "Drop communities with fewer members"},
      {"min_credibility", &options.min_credibility,
       "Drop communities that are less credible (-log10 of their chance count)"},
      {"assign_all", &options.assign_all, "Give every vertex that has a link its best community"},
  };
}

}  // namespace pcma
