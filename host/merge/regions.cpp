// Each row points to the most similar of its more central candidates. The trees that this makes
// gather round the most typical view of each community, and two rows that are each other's best
// always share one. A tree that is too large is cut at its weakest links.

#include "merge/regions.hpp"

#include <atomic>

#include "core/group.hpp"
#include "core/search.hpp"

namespace pcma {
namespace {

/// All that a pass over the pairs needs of a row, so that a pair costs one cache miss.
struct Node {
  CandidatePair best;  ///< The best that was offered, or the row itself with no overlap.
  float best_similarity;
  std::uint32_t centrality;  ///< It may wrap, which only costs a pass.
  std::uint64_t weight;
  std::uint32_t partials;
  RowId region;
};

class Nodes {
 public:
  Nodes(const ScoreMatrix& matrix, const Context& context)
      : matrix_(matrix), nodes_(matrix.rows.size()) {
    for_each_index(context, nodes_.size(), [&](RowId row) {
      const Mass mass = matrix.rows[row].mass();
      nodes_[row] = {{row, 0}, 0, 0, mass.weight, mass.partials, row};
    });
  }

  Node& operator[](RowId row) { return nodes_[row]; }
  const Node& operator[](RowId row) const { return nodes_[row]; }

  Pairing pairing(RowId row, CandidatePair candidate) const {
    const Node& a = nodes_[row];
    const Node& b = nodes_[candidate.row];
    return {row, candidate.row,
            exact_overlap(matrix_.rows[row], matrix_.rows[candidate.row], candidate),
            capacity({a.weight, a.partials}, {b.weight, b.partials})};
  }

  Pairing best(RowId row) const { return pairing(row, nodes_[row].best); }

  /// Safe from any thread. Rounding keeps order, so a lower float rules a candidate out.
  void offer(RowId row, CandidatePair candidate) {
    constexpr auto kRelaxed = std::memory_order_relaxed;
    const std::atomic_ref best(nodes_[row].best);
    const std::atomic_ref at_least(nodes_[row].best_similarity);
    const Pairing offered = pairing(row, candidate);
    const auto rounded = static_cast<float>(similarity(offered));
    if (rounded < at_least.load(kRelaxed)) return;
    for (CandidatePair held = best.load(kRelaxed); precedes(offered, pairing(row, held));) {
      if (best.compare_exchange_weak(held, candidate, kRelaxed))
        return at_least.store(rounded, kRelaxed);
    }
  }

  void forget_offers(const Context& context) {
    for_each_index(context, nodes_.size(), [&](RowId row) {
      nodes_[row].best = {row, 0};
      nodes_[row].best_similarity = 0;
    });
  }

 private:
  const ScoreMatrix& matrix_;
  Buffer<Node> nodes_;
};

/// Σ f_s³ over each row's candidates. The power keeps a row that straddles two communities, and so
/// has many weak candidates, from drawing both into one tree. Whole numbers add up in any order.
void measure_centrality(const CandidatePairs& pairs, Nodes& nodes, const Context& context) {
  const auto add = [&](RowId row, std::uint32_t votes) {
    std::atomic_ref(nodes[row].centrality).fetch_add(votes, std::memory_order_relaxed);
  };
  const auto vote = [&](RowId row, std::span<const CandidatePair> candidates) {
    std::uint32_t own = 0;
    for (const CandidatePair candidate : candidates) {
      const double f = similarity(nodes.pairing(row, candidate));
      const auto votes = static_cast<std::uint32_t>(f * f * f * 65536);
      add(candidate.row, votes);
      own += votes;
    }
    add(row, own);
  };
  pairs.for_each(context, vote, nodes);
}

void point_uphill(const CandidatePairs& pairs, Nodes& nodes, const Context& context) {
  const auto height = [&](RowId row) { return std::uint64_t{nodes[row].centrality} << 32 | row; };
  const auto offer = [&](RowId row, std::span<const CandidatePair> candidates) {
    for (const auto [other, overlap] : candidates) {
      const RowId lower = height(row) < height(other) ? row : other;
      nodes.offer(lower, {row ^ other ^ lower, overlap});
    }
  };
  pairs.for_each(context, offer, nodes);
}

void point_outside(const CandidatePairs& pairs, Nodes& nodes, const Context& context) {
  nodes.forget_offers(context);
  const auto offer = [&](RowId row, std::span<const CandidatePair> candidates) {
    for (const CandidatePair candidate : candidates) {
      if (nodes[row].region == nodes[candidate.row].region) continue;
      nodes.offer(row, candidate);
      nodes.offer(candidate.row, {row, candidate.overlap});
    }
  };
  pairs.for_each(context, offer, nodes);
}

/// Kruskal's algorithm on the links of `tree`, skipping those that would make a region too large.
void cut_tree(std::span<const RowId> tree, Nodes& nodes) {
  std::vector<Pairing> links;
  for (const RowId row : tree) links.push_back(nodes.best(row));
  std::ranges::sort(links, precedes);
  std::vector<std::uint32_t> parents(tree.size());
  std::vector<std::uint32_t> sizes(tree.size(), 1);
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](RowId row) {
    std::uint32_t i = count_below(tree, row);
    while (parents[i] != i) i = parents[i] = parents[parents[i]];
    return i;
  };
  for (const Pairing& link : links) {
    const std::uint32_t a = root(link.a);
    const std::uint32_t b = root(link.b);
    if (a == b || sizes[a] + sizes[b] > kMaxRegion) continue;
    parents[a] = b;
    sizes[b] += sizes[a];
  }
  for (const RowId row : tree) nodes[row].region = tree[root(row)];
}

/// The regions that have more than their top row, which each is named after.
Ragged<RowId> group_rows(const Buffer<RowId>& rows, const Nodes& nodes, std::size_t row_count,
                         const Context& context) {
  const auto all = group_by_key<RowId>(context, row_count, rows.size(), [&](auto i, auto emit) {
    emit(nodes[rows[i]].region, rows[i]);
  });
  const auto kept =
      indices_where(context, all.size(), [&](RowId top) { return all[top].size() > 1; });
  return copy_rows<RowId>(context, kept.size(), [&](std::size_t i) { return all[kept[i]]; });
}

}  // namespace

Regions find_regions(const ScoreMatrix& matrix, const CandidatePairs& pairs,
                     const Context& context) {
  const std::size_t count = matrix.rows.size();
  Nodes nodes(matrix, context);
  measure_centrality(pairs, nodes, context);
  point_uphill(pairs, nodes, context);
  const auto alive =
      indices_where(context, count, [&](RowId row) { return matrix.parents[row] == row; });
  for_each_index(context, alive.size(), [&](std::size_t i) {
    RowId top = alive[i];
    while (nodes[top].best.row != top) top = nodes[top].best.row;
    nodes[alive[i]].region = top;
  });

  Regions regions{group_rows(alive, nodes, count, context), {}};
  const auto too_large = indices_where(context, regions.rows.size(), [&](auto tree) {
    return regions.rows[tree].size() > kMaxRegion;
  });
  for_chunks(context, too_large.size(), 1,
             [&](const Chunk& chunk) { cut_tree(regions.rows[too_large[chunk.index]], nodes); });
  if (!too_large.empty()) regions.rows = group_rows(alive, nodes, count, context);

  point_outside(pairs, nodes, context);
  regions.rivals = shaped_like<Pairing>(regions.rows);
  for_each_index(context, regions.rows.values().size(), [&](std::size_t i) {
    regions.rivals.values()[i] = nodes.best(regions.rows.values()[i]);
  });
  return regions;
}

}  // namespace pcma
