#include "refine/levels.hpp"

#include <map>

#include "core/tally.hpp"
#include "select/significance.hpp"

namespace pcma {
namespace {

// Two levels differ by this factor in their number of communities, at least.
#define kLeastStep env("STEP", 1.2)
double env(const char* n, double d) {
  auto p = getenv(n);
  return p ? atof(p) : d;
}

/// Tests a scale between two others. `scales.size()` stands for single vertices as the finer, and
/// for the whole graph as the coarser.
class LevelTest {
 public:
  LevelTest(const WeighedGraph& graph, std::span<const Scale> scales, const Context& context)
      : weighed_(graph),
        graph_(graph.graph()),
        scales_(scales),
        context_(context),
        holders_(graph_.adjacency().size(), 0) {
    for (std::size_t i = 0; i < scales.size(); ++i) mark_links(scales[i], 1U << i);
  }

  std::size_t none() const { return scales_.size(); }

  double gain(std::size_t finer, std::size_t tried, std::size_t coarser) {
    const auto [place, is_new] = known_.try_emplace({finer, tried, coarser});
    if (is_new) place->second = reckon(finer, tried, coarser);
    return place->second;
  }

 private:
  struct Sums {
    double size = 0;
    double ends = 0;  ///< Of the links that the test is about.
  };

  void mark_links(const Scale& scale, std::uint32_t bit) {
    const Grouping& groups = *scale.groups;
    for_each_index(context_, groups.size(), [&](VertexId vertex) {
      std::uint32_t* holders = holders_.data() + graph_.offsets()[vertex];
      for (const VertexId other : graph_.neighbours(vertex)) {
        const bool holds =
            groups[other] == groups[vertex] ||
            (scale.communities_of != nullptr &&
             share_one((*scale.communities_of)[vertex], (*scale.communities_of)[other]));
        *holders++ |= holds ? bit : 0;
      }
    });
  }

  static bool share_one(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b) {
    if (a.size() > b.size()) std::swap(a, b);
    return std::ranges::any_of(a,
                               [&](std::uint32_t c) { return std::ranges::binary_search(b, c); });
  }

  /// For each vertex, its links that the test is about, and those of them that `tried` holds. The
  /// heaviest grade counts as one link and the others as less, so weights never add to the
  /// evidence.
  Buffer<std::array<float, 2>> count_links(std::size_t finer, std::size_t tried,
                                           std::size_t coarser) const {
    const std::uint32_t wanted = coarser == none() ? 0 : 1U << coarser;
    const std::uint32_t mask = wanted | (finer == none() ? 0 : 1U << finer);
    const Weighting& weighting = weighed_.weighting();
    const Grades& grades = weighting.grades();
    const float heaviest = weighting.inside(grades.count() - 1);
    Buffer<std::array<float, 2>> links(graph_.vertex_count());
    for_each_index(context_, links.size(), [&](VertexId vertex) {
      float all = 0;
      float held = 0;
      for (std::uint64_t arc = graph_.offsets()[vertex]; arc < graph_.offsets()[vertex + 1];
           ++arc) {
        const float worth = static_cast<float>((holders_[arc] & mask) == wanted) *
                            (grades.differ() ? weighting.inside(grades.of_arcs()[arc]) : heaviest);
        all += worth;
        held += worth * static_cast<float>(holders_[arc] >> tried & 1);
      }
      links[vertex] = {all / heaviest, held / heaviest};
    });
    return links;
  }

  double reckon(std::size_t finer, std::size_t tried, std::size_t coarser) const {
    const std::size_t count = graph_.vertex_count();
    const auto links = count_links(finer, tried, coarser);
    const auto part_of = [&](VertexId v) {
      return finer == none() ? v : (*scales_[finer].groups)[v];
    };
    const auto whole_of = [&](VertexId v) {
      return coarser == none() ? 0 : (*scales_[coarser].groups)[v];
    };
    const auto members = group_by_key<VertexId>(context_, count, count, [&](VertexId v, auto emit) {
      if (graph_.degree(v) != 0) emit((*scales_[tried].groups)[v], v);
    });
    std::vector<Sums> parts(count);
    std::vector<Sums> wholes(count);
    const auto add = [&](Sums& sums, VertexId v) {
      sums = {sums.size + 1, sums.ends + links[v][0]};
    };
    for (const VertexId v : members.values()) {
      add(parts[part_of(v)], v);
      add(wholes[whole_of(v)], v);
    }

    // By chance, a link leads to any end in its whole that is outside its own part.
    std::array<double, 2> seen = {};
    std::array<double, 2> by_chance = {};
    double naming = 0;
    Tally<Sums> shares;
    for (const auto group : members) {
      shares.reset(count);
      Sums own;
      for (const VertexId v : group) {
        add(own, v);
        add(shares[part_of(v)], v);
      }
      for (const VertexId v : group) {
        const Sums& part = parts[part_of(v)];
        const Sums& whole = wholes[whole_of(v)];
        const Sums& share = shares[part_of(v)];
        // Each part names its group, and each vertex says if it goes another way than its part.
        naming += std::max(0.0, std::log(whole.size / own.size)) / share.size +
                  env("EXC", 1) * std::log(part.size / share.size);
        if (links[v][0] == 0) continue;
        seen = {seen[0] + links[v][0], seen[1] + links[v][1]};
        by_chance[0] += links[v][0] * std::max(0.0, whole.ends - part.ends) / whole.ends;
        by_chance[1] += links[v][0] * std::min(own.ends - share.ends, whole.ends) / whole.ends;
      }
    }
    const double expected = seen[0] * by_chance[1] / by_chance[0];
    if (!(expected > 0 && seen[1] > expected)) return -naming;
    if (getenv("DBG"))
      fprintf(stderr, "%zu < %zu < %zu: %.0f - %.0f\n", finer == none() ? 0 : scales_[finer].count,
              scales_[tried].count, coarser == none() ? 0 : scales_[coarser].count,
              (log_ratio_term(seen[1], expected) +
               log_ratio_term(seen[0] - seen[1], seen[0] - expected)) /
                  2,
              naming);
    return (log_ratio_term(seen[1], expected) +
            log_ratio_term(seen[0] - seen[1], seen[0] - expected)) /
               2 -
           naming;
  }

  const WeighedGraph& weighed_;
  const Graph& graph_;
  std::span<const Scale> scales_;
  const Context& context_;
  Buffer<std::uint32_t>
      holders_;  // For each arc, a bit for each scale at which its ends share a community.
  std::map<std::array<std::size_t, 3>, double> known_;
};

}  // namespace

std::vector<std::size_t> supported_scales(const WeighedGraph& graph, std::span<const Scale> scales,
                                          std::size_t chosen, const Context& context) {
  LevelTest test(graph, scales, context);
  std::vector<std::size_t> chain = {test.none(), chosen, test.none()};
  const auto is_finer = [&](std::size_t a, std::size_t b) {
    return a == test.none() || b == test.none() ||
           static_cast<double>(scales[a].count) >=
               kLeastStep * static_cast<double>(scales[b].count);
  };
  std::vector<bool> was_taken(scales.size());
  while (chain.size() < kMostLevels + 2) {
    struct {
      double gain = 0;
      std::size_t scale = 0, place = 0;
    } best;
    for (std::size_t place = 1; place < chain.size(); ++place) {
      for (std::size_t scale = 0; scale < scales.size(); ++scale) {
        if (was_taken[scale] || !is_finer(chain[place - 1], scale) ||
            !is_finer(scale, chain[place]))
          continue;
        if (const double gain = test.gain(chain[place - 1], scale, chain[place]); gain > best.gain)
          best = {gain, scale, place};
      }
    }
    if (best.gain == 0) break;
    chain.insert(chain.begin() + static_cast<std::ptrdiff_t>(best.place), best.scale);
    was_taken[best.scale] = true;

    // A compromise between two true levels gains most at first, and nothing once both are there.
    for (std::size_t place = chain.size() - 2; place != 0; --place) {
      if (chain[place] != chosen &&
          test.gain(chain[place - 1], chain[place], chain[place + 1]) <= 0)
        chain.erase(chain.begin() + static_cast<std::ptrdiff_t>(place));
    }
  }
  return {chain.begin() + 1, chain.end() - 1};
}

Grouping main_communities(const Graph& graph, const Ragged<std::uint32_t>& communities_of,
                          std::size_t count, const Context& context) {
  Grouping groups(graph.vertex_count());
  PerWorker<Tally<std::uint32_t>> tallies(context);
  for_chunks(context, groups.size(), 1024, [&](const Chunk& chunk) {
    Tally<std::uint32_t>& links = tallies.get(chunk);
    for (VertexId vertex = chunk.begin; vertex < chunk.end; ++vertex) {
      const auto own = communities_of[vertex];
      groups[vertex] = own.empty() ? count + vertex : own.front();
      if (own.size() < 2) continue;
      links.reset(count);
      for (const VertexId other : graph.neighbours(vertex)) {
        for (const std::uint32_t community : communities_of[other]) ++links[community];
      }
      groups[vertex] =
          std::ranges::max(own, {}, [&](std::uint32_t community) { return links[community]; });
    }
  });
  renumber(groups);
  return groups;
}

}  // namespace pcma
