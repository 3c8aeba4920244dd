#include <algorithm>
#include <cmath>

#include "core/parameters.hpp"
#include "core/random.hpp"
#include "core/rows.hpp"
#include "core/sort.hpp"
#include "graph/assemble.hpp"

namespace pcma {
namespace {

enum Stream : std::uint8_t { kBackground, kMembers, kLinks };

/// Calls `link(i, j)` with chance `p` for each `j < i`, for `i` in `rows`. It draws the gaps
/// between links, so the pairs that stay unlinked cost nothing.
template <class Link>
void link_at_random(Range rows, double p, Random random, Link link) {
  if (p <= 0) return;
  const double mean_gap = p < 1 ? -1 / std::log1p(-p) : 0;
  std::size_t i = rows.begin;
  for (double j = 0;; ++j) {
    j += std::floor(mean_gap * random.exponential());
    for (; i < rows.end && j >= static_cast<double>(i); ++i) j -= static_cast<double>(i);
    if (i == rows.end) return;
    link(static_cast<VertexId>(i), static_cast<VertexId>(j));
  }
}

/// `size` distinct vertices, ascending.
std::vector<VertexId> sample(std::size_t size, VertexId vertex_count, Random& random) {
  std::vector<VertexId> chosen;
  if (size > vertex_count / 4) {  // Repeats would be common, so each vertex gets its turn.
    for (VertexId vertex = 0; chosen.size() < size; ++vertex) {
      if (random.below(vertex_count - vertex) < size - chosen.size()) chosen.push_back(vertex);
    }
  }
  while (chosen.size() < size) {
    while (chosen.size() < size) chosen.push_back(random.below(vertex_count));
    sort_unique(chosen);
  }
  return chosen;
}

void check(const PlantedOptions& options) {
  validate(options);
  if (options.background_degree > options.vertices - 1) {
    fail(Fault::usage, "`background_degree` {} needs more than {} vertices",
         options.background_degree, options.vertices);
  }
  if (options.memberships > 0 && options.community_size > options.vertices) {
    fail(Fault::usage, "`community_size` {} needs more than {} vertices", options.community_size,
         options.vertices);
  }
}

}  // namespace

Benchmark generate_planted(const PlantedOptions& options, const Context& context) {
  check(options);
  const Context generating = during(context, "generating");
  const VertexId n = options.vertices;
  const auto stream = [&](Stream kind, std::size_t index) {
    return Random(subkey(subkey(options.seed, kind), index));
  };

  constexpr std::size_t kRowsPerBlock = 8192;
  constexpr std::size_t kCommunitiesPerBlock = 256;
  const auto count =
      static_cast<std::size_t>(std::round(n * options.memberships / options.community_size));
  std::vector<Cover> truth(ceil_div(count, kCommunitiesPerBlock));
  for_chunks(generating, count, kCommunitiesPerBlock, [&](const Chunk& chunk) {
    for (std::size_t community = chunk.begin; community < chunk.end; ++community) {
      Random random = stream(kMembers, community);
      const std::size_t size = std::min<std::size_t>(random.poisson(options.community_size), n);
      truth[chunk.index].push_back(sample(size, n, random));
    }
  });

  // The communities' blocks come first, and then those of the background.
  const auto make_block = [&](std::size_t block) {
    std::vector<Edge> edges;
    if (block >= truth.size()) {
      const std::size_t first = (block - truth.size()) * kRowsPerBlock;
      link_at_random({first, std::min<std::size_t>(n, first + kRowsPerBlock)},
                     options.background_degree / std::max(1U, n - 1),
                     stream(kBackground, block - truth.size()),
                     [&](VertexId i, VertexId j) { edges.push_back({j, i}); });
      return edges;
    }
    for (std::size_t community = block * kCommunitiesPerBlock; const auto members : truth[block]) {
      link_at_random({0, members.size()}, options.density, stream(kLinks, community++),
                     [&](VertexId i, VertexId j) { edges.push_back({members[j], members[i]}); });
    }
    return edges;
  };
  Graph graph =
      assemble_blocks(n, truth.size() + ceil_div(n, kRowsPerBlock), make_block, generating);
  const Cover all = concatenate(generating, std::move(truth));
  const auto with_members =
      indices_where(generating, all.size(), [&](auto c) { return !all[c].empty(); });
  return {std::move(graph), pick(all, with_members, generating)};
}

}  // namespace pcma
