// Graphs whose communities nobody would dispute, under the default preset.

#include "core/random.hpp"
#include "graph/cover.hpp"
#include "support/graphs.hpp"

namespace pcma::test {
namespace {

/// `count` sets of `size` that all have the first `shared` vertices.
Rows petals(VertexId count, VertexId size, VertexId shared) {
  Rows sets(count, span_of(0, shared));
  for (VertexId i = 0; i < count; ++i)
    std::ranges::copy(span_of(shared + i * (size - shared), size - shared), back_inserter(sets[i]));
  return sets;
}

std::vector<Edge> cliques_on(const Rows& sets, std::vector<Edge> edges = {}) {
  for (const auto& set : sets) {
    for (const VertexId a : set) {
      for (const VertexId b : set) edges.push_back({a, b});
    }
  }
  return edges;
}

Rows sorted(Rows rows) {
  std::ranges::sort(rows);
  return rows;
}

Rows found_in(const std::vector<Edge>& edges) {
  return sorted(rows_of(detect(graph_of(edges)).communities.members));
}

/// Gives each vertex `links` more, to random others of its block of `block` vertices.
void link_within(VertexId vertices, VertexId block, int links, Random& random,
                 std::vector<Edge>& edges) {
  for (VertexId v = 0; v < vertices; ++v) {
    for (int i = 0; i < links; ++i)
      edges.push_back({v, v / block * block + static_cast<VertexId>(random.below(block))});
  }
}

double f1_against_blocks(const std::vector<Edge>& edges, VertexId vertices, VertexId block) {
  Cover blocks;
  for (VertexId first = 0; first < vertices; first += block)
    blocks.push_back(span_of(first, block));
  return score(detect(graph_of(edges)).communities.members, blocks).f1;
}

}  // namespace

TEST(KnownAnswers, CliquesThatShareVerticesAreEachFoundWithThem) {
  for (const Rows& sets :
       {petals(2, 3, 1), petals(2, 5, 1), petals(2, 6, 2), petals(2, 12, 1), petals(2, 12, 3),
        petals(3, 9, 2), petals(20, 8, 1), petals(150, 12, 4)}) {
    EXPECT_EQ(found_in(cliques_on(sets)), sets) << sets.size() << " of " << sets[0].size();
  }
}

TEST(KnownAnswers, NeitherARingBesideThemNorAStrayEdgeDisturbsTwoCliques) {
  const Rows sets = petals(2, 12, 1);
  EXPECT_EQ(found_in(cliques_on(sets, {{2, 20}})), sets);
  std::vector<Edge> ring;
  for (VertexId i = 0; i < 200; ++i) ring.push_back({23 + i, 23 + (i + 1) % 200});
  EXPECT_TRUE(std::ranges::includes(found_in(cliques_on(sets, ring)), sets));
}

TEST(KnownAnswers, ACliqueWithPendantsIsOneCommunityThatProvesNothing) {
  std::vector<Edge> edges = clique(0, 7);
  for (VertexId i = 0; i < 14; ++i) edges.push_back({i % 7, 7 + i});
  const Communities found = detect(graph_of(edges)).communities;
  ASSERT_EQ(found.size(), 1);
  EXPECT_TRUE(std::ranges::includes(found.members[0], span_of(0, 7)));
  EXPECT_LT(found.credibility[0], 1);
}

TEST(KnownAnswers, ALongRingOfSmallCliquesHasNoResolutionLimit) {
  Rows sets;
  std::vector<Edge> thread;
  for (VertexId i = 0; i < 120; ++i) {
    sets.push_back(span_of(5 * i, 5));
    thread.push_back({5 * i, (5 * i + 6) % 600});
  }
  EXPECT_EQ(found_in(cliques_on(sets, thread)), sets);
}

TEST(KnownAnswers, SeparateCliquesOfAnySizeAreFound) {
  const Rows sets = {span_of(0, 3), span_of(3, 4), span_of(7, 7), span_of(14, 12), span_of(26, 45)};
  EXPECT_EQ(found_in(cliques_on(sets)), sets);
  for (const VertexId count : {1, 1000}) {
    Rows triangles;
    for (VertexId i = 0; i < count; ++i) triangles.push_back(span_of(3 * i, 3));
    EXPECT_TRUE(found_in(cliques_on(triangles)) == triangles) << count;
  }
}

TEST(KnownAnswers, AHubIsInEachGroupThatItJoins) {
  const Rows sets = petals(4, 7, 1);
  std::vector<Edge> edges = cliques_on(sets);
  for (VertexId leaf = 25; leaf < 35; ++leaf) edges.push_back({0, leaf});
  const Rows found = found_in(edges);
  EXPECT_GE(std::ranges::count_if(found, [](const auto& set) { return set[0] == 0; }), 4);
}

TEST(KnownAnswers, AHubOfEveryoneDisturbsNothing) {
  constexpr VertexId kSize = 8;
  Rows sets;
  for (VertexId first = 1; first < 21'000; first += kSize) sets.push_back(span_of(first, kSize));
  Rows found = found_in(cliques_on(sets, star(kSize * sets.size())));
  for (auto& members : found) std::erase(members, 0);
  EXPECT_TRUE(sorted(found) == sets);
}

// The floors below are 0.03 or more under what is measured.

TEST(KnownAnswers, LargeSparseBlocksNeedNoTriangles) {
  Random random(1);
  std::vector<Edge> edges;
  link_within(4000, 1000, 5, random, edges);
  link_within(4000, 4000, 2, random, edges);
  EXPECT_GT(f1_against_blocks(edges, 4000, 1000), 0.95);
}

TEST(KnownAnswers, ThoseLeftOutOfLargeDenseCommunitiesAreNotOneThemselves) {
  const auto [graph, truth] =
      generate_planted({.vertices = 1000, .community_size = 200, .memberships = 1});
  const auto in_truth = count_memberships(truth, graph.vertex_count());
  const Cover found = detect(graph).communities.members;
  EXPECT_GE(found.size(), truth.size());
  for (const auto members : found) {
    EXPECT_LT(std::ranges::count_if(members, [&](VertexId v) { return in_truth[v] == 0; }), 100);
  }
}

TEST(KnownAnswers, OfTwoClearScalesTheFinerIsShown) {
  Random random(1);
  std::vector<Edge> edges;
  link_within(2000, 25, 5, random, edges);
  link_within(2000, 200, 3, random, edges);
  link_within(2000, 2000, 1, random, edges);
  EXPECT_GT(f1_against_blocks(edges, 2000, 25), 0.93);
}

TEST(KnownAnswers, FaintBlocksNeedNoDenseSpot) {
  const auto [graph, truth] = block_model(2, 5000, 4, 1);
  EXPECT_GT(score(detect(graph).communities.members, truth).f1, 0.95);
}

TEST(KnownAnswers, ModulesThatAreNearlyTreesAreFound) {
  constexpr VertexId kSize = 12;
  constexpr VertexId kVertices = 20 * kSize;
  Random random(1);
  const auto below = [&](VertexId bound) { return static_cast<VertexId>(random.below(bound)); };
  std::vector<Edge> edges;
  for (VertexId first = 0; first < kVertices; first += kSize) {
    for (VertexId i = 1; i < kSize; ++i) edges.push_back({first + below(2) * below(i), first + i});
    for (int i = 0; i < 2; ++i) edges.push_back({first + below(kSize), first + below(kSize)});
    edges.push_back({first + below(kSize), (first + kSize) % kVertices + below(kSize)});
  }
  EXPECT_GT(f1_against_blocks(edges, kVertices, kSize), 0.7);
}

TEST(KnownAnswers, CloudsOfNearestNeighboursAreNotCutIntoTiles) {
  for (const std::size_t dimensions : {3, 12}) {
    for (const double distance : {4.5, 100.0}) {
      const auto [graph, truth] = clouds(3, 300, dimensions, distance);
      EXPECT_GT(score(detect(graph).communities.members, truth).f1, 0.95)
          << dimensions << ", " << distance;
    }
    EXPECT_LE(detect(clouds(1, 900, dimensions, 0).graph).communities.size(), 12);
  }
}

TEST(KnownAnswers, AClearCoarseScaleDoesNotHideOverlappingCommunitiesWithinIt) {
  const auto [graph, truth] = beside(small_planted(1500, 1), small_planted(1500, 2), 50);
  EXPECT_GT(score(detect(graph).communities.members, truth).f1, 0.93);
}

}  // namespace pcma::test
