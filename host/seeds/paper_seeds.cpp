#include "seeds/paper_seeds.hpp"

#include "core/group.hpp"
#include "core/tally.hpp"
#include "ego/partials.hpp"
#include "merge/merge.hpp"
#include "merge/overlaps.hpp"

namespace pcma {
namespace {

// A hub is in thousands of seeds, and comparing each with each would take their square.
constexpr std::size_t kComparedSeeds = 16;

// Two true communities seldom have so much of the smaller in common.
constexpr double kMostInCommon = 0.6;

class CpuOverlaps final : public OverlapBackend {
 public:
  std::unique_ptr<OverlapSolver> overlap_solver(const ScoreMatrix& matrix,
                                                const Thresholds& options,
                                                const Context& context) override {
    return make_cpu_overlap_solver(matrix, options, context);
  }
};

}  // namespace

Buffer<std::uint32_t> distinct_seeds(const Communities& seeds, std::size_t vertex_count,
                                     const Context& context) {
  const Cover& cover = seeds.members;
  const auto rank = [&](std::uint32_t seed) {
    return std::tuple(seeds.partial_counts[seed], cover[seed].size(), seed);
  };
  auto seeds_of = transpose(context, cover, vertex_count);
  for_each_index(context, vertex_count,
                 [&](VertexId v) { std::ranges::sort(seeds_of[v], std::greater{}, rank); });
  std::vector<std::uint8_t> is_distinct(cover.size());
  PerWorker<Tally<std::size_t>> tallies(context);
  for_chunks(context, cover.size(), even_grain(cover.size(), 64), [&](const Chunk& chunk) {
    Tally<std::size_t>& shared = tallies.get(chunk);
    for (std::uint32_t seed = chunk.begin; seed < chunk.end; ++seed) {
      shared.reset(cover.size());
      for (const VertexId member : cover[seed]) {
        const auto others = seeds_of[member];
        for (const auto other : others.first(std::min(others.size(), kComparedSeeds)))
          ++shared[other];
      }
      const auto covers_it = [&](const auto& other) {
        return other.sum > kMostInCommon * cover[seed].size() && rank(other.key) > rank(seed);
      };
      is_distinct[seed] = std::ranges::none_of(shared.rows(), covers_it) ? 1 : 0;
    }
  });
  return indices_where(context, cover.size(), [&](auto seed) { return is_distinct[seed] != 0; });
}

Cover paper_seeds(const GradedGraph& graded, std::uint64_t key, const Context& context) {
  Options options;
  options.ego.seed = key;
  const auto partials = [&] {
    const EgoViews egos =
        bound_views(backbone_of(graded.graph, graded.grades, context), options.ego, context);
    return make_cpu_ego_solver(egos, options.ego)->solve_in_rounds(egos.graph, key, context);
  };
  CpuOverlaps overlaps;
  const Communities all =
      sift(merge(partials(), options.merge, overlaps, context), options.sift, context);
  return pick(all.members, distinct_seeds(all, graded.graph.vertex_count(), context), context);
}

}  // namespace pcma
