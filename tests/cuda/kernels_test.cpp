#include "core/random.hpp"
#include "cuda/on_device.hpp"
#include "ego/partials.hpp"
#include "merge/overlaps.hpp"
#include "support/reference_em.hpp"
#include "support/score_matrices.hpp"
#include "trial.hpp"

namespace pcma::test {
namespace {

/// Vertex 0 sees `size` neighbours that form a ring with chords, mostly within groups of 12.
Graph one_ego(VertexId size) {
  std::vector<Edge> edges = star(size);
  Random random(size);
  for (VertexId i = 0; i < size; ++i) {
    edges.push_back({1 + i, 1 + (i + 1) % size});
    for (VertexId chord = 0; chord < std::min(3U, size / 7); ++chord) {
      edges.push_back({1 + i, 1 + static_cast<VertexId>(i / 12 * 12 + random.below(12)) % size});
    }
  }
  return graph_of(edges);
}

/// The smallest size, and those on either side of each boundary between bins.
std::vector<VertexId> boundary_sizes(std::uint32_t colours) {
  std::vector<VertexId> sizes = {6};
  const auto bin = [&](VertexId size) { return gpu::shape_of(size, 0, colours).bin; };
  for (VertexId size = 6; bin(size) != gpu::Bin::hub; ++size) {
    if (bin(size) != bin(size + 1)) sizes.insert(sizes.end(), {size, size + 1});
  }
  return sizes;
}

PartialCommunities solve_egos(Backend& backend, const Graph& graph, const EgoOptions& options,
                              Range egos) {
  return backend.ego_solver(view_egos(graph, options, {}), options, {})->solve(egos, {});
}

}  // namespace

INSTANTIATE_TEST_SUITE_P(Simulated, OnDevice, testing::Values(false));
INSTANTIATE_TEST_SUITE_P(Hardware, OnDevice, testing::Values(true));

TEST_P(OnDevice, EgoBlocksEqualTheCpus) {
  const Graph with_hub = graph_of(clique(300, 6, clique(5, 4, star(400))));
  for (const Graph& graph :
       {small_planted(200).graph, random_graph(150, 14, 1), with_hub, make_graph(40, {})}) {
    for (const EgoOptions& options :
         {EgoOptions{}, EgoOptions{.min_degree = 12, .max_degree = 30, .max_work = 200}}) {
      const EgoViews egos = view_egos(graph, options, {});
      std::vector<VertexId> ids = span_of(0, graph.vertex_count());
      std::erase_if(ids, [](VertexId ego) { return ego % 7 == 2; });
      const gpu::HostBlocks expected(egos, ids);
      const auto stream = device->open_stream();
      gpu::Job job(*stream, 1 << 28);
      const auto blocks = gpu::extract_blocks(egos, gpu::upload_graph(egos, job), ids, job);
      ASSERT_EQ(job.download(blocks.first_rows, blocks.egos + 1), expected.first_rows);
      ASSERT_EQ(job.download(blocks.neighbours, blocks.rows), expected.neighbours);
      ASSERT_EQ(job.download(blocks.first_entries, blocks.rows + 1), expected.first_entries);
      ASSERT_EQ(job.download(blocks.entries, expected.entries.size()), expected.entries);
    }
  }
}

// Only colours leave the kernel, so k is read through them: with merging off, a vertex has a colour
// exactly if its belonging is above b. It may differ from the reference only within the tolerance.
TEST_P(OnDevice, EmFollowsTheReferenceInEveryBinAndWidth) {
  constexpr double kTolerance = 1e-3;
  std::set<std::uint32_t> keys;
  for (const std::uint32_t colours : {5, 7, 12, 20, 32}) {
    for (const VertexId size : boundary_sizes(colours)) {
      const Graph graph = one_ego(size);
      const EgoViews views = view_egos(graph, {}, {});
      EgoExtractor extractor(views);
      const EgoNetwork network = extractor.extract(0);
      ASSERT_NE(colour_count({}, size, network.edges.size()), 1);
      keys.insert(gpu::shape_of(size, 0, colours).key());
      ReferenceEm reference(network, colours, start_key(1, 0, 0));
      for (int i = 0; i < 12; ++i) reference.iterate();

      for (const double b : {0.9 / colours, 1.1 / colours}) {
        const EgoOptions options{colours, 1, b, 1, 0, 0, 12, 0};
        const auto found = solve_egos(*gpu::make_backend({device}, 0), graph, options, {0, 1});
        std::size_t next = 0;
        for (std::uint32_t z = 0; z < colours; ++z) {
          std::vector<VertexId> surely = {0};
          std::vector<VertexId> maybe = {0};
          for (std::uint32_t i = 0; i < size; ++i) {
            const double belonging = reference.ends(i, z) / (network.degrees[i] + 1);
            if (belonging > b * (1 + kTolerance)) surely.push_back(i + 1);
            if (belonging > b * (1 - kTolerance)) maybe.push_back(i + 1);
          }
          const bool matches = next < found.size() &&
                               std::ranges::includes(found.members[next], surely) &&
                               std::ranges::includes(maybe, found.members[next]);
          ASSERT_TRUE(matches || surely.size() < 3)
              << size << " neighbours, colour " << z << " of " << colours;
          next += matches ? 1 : 0;
        }
        ASSERT_EQ(next, found.size());
      }
    }
  }
  // No ego fits a small block with 20 or 32 colours, or a warp with 32.
  EXPECT_EQ(keys.size(), gpu::kIdleKey - 3);
  if (simulated) {
    EXPECT_EQ(simulated->fitted_keys, keys);
  }
}

TEST_P(OnDevice, PartialsAgreeWithTheCpus) {
  const Graph graph = small_planted(100).graph;
  for (const EgoOptions& options :
       {EgoOptions{.communities = 1}, EgoOptions{},
        EgoOptions{.communities = 20, .min_belonging = 0.07},
        EgoOptions{.communities = 0, .restarts = 3, .min_density = 0.45, .min_degree = 12}}) {
    const auto expected = solve_egos(*make_cpu_backend(), graph, options, {0, 60});
    ASSERT_GT(expected.size(), 15);
    EXPECT_GE(gpu::agreement(solve_egos(*gpu::make_backend({device}, 0), graph, options, {0, 60}),
                             expected),
              0.95);
  }
}

TEST_P(OnDevice, AHubAgreesWithTheCpuAndRepeatsExactly) {
  const EgoOptions options{
      .restarts = 2, .max_overlap = 0.1, .min_density = 0.001, .max_iterations = 12};
  for (const VertexId size : {25, 100, 400, 1500}) {
    const Graph graph = one_ego(size);
    const auto found = solve_egos(*gpu::make_backend({device}, 0), graph, options, {0, 1});
    EXPECT_GT(
        score(found.members, solve_egos(*make_cpu_backend(), graph, options, {0, 1}).members).f1,
        0.99);
    for (std::uint64_t seed = 2; seed < 5; ++seed) {
      if (simulated) simulated->seed = seed;
      EXPECT_TRUE(solve_egos(*gpu::make_backend({device}, 0), graph, options, {0, 1}) == found);
    }
  }
}

TEST_P(OnDevice, EmptyBatchesGiveNothing) {
  const auto backend = gpu::make_backend({device}, 0);
  EXPECT_EQ(solve_egos(*backend, small_planted(100).graph, {}, {7, 7}).size(), 0);
  EXPECT_EQ(solve_egos(*backend, graph_of(star(50)), {}, {0, 51}).size(), 0);
  EXPECT_EQ(solve_egos(*backend, Graph(), {}, {0, 0}).size(), 0);
  EXPECT_EQ(merge({{{1, 2, 3}}, {1}}, {}, *backend, {}).size(), 1);
}

TEST_P(OnDevice, OverlapsEqualTheCpusOnAnyBudget) {
  for (const bool with_mergers : {false, true}) {
    const SampleMatrix sample(with_mergers);
    const Range rows{0, sample.matrix.rows.size()};
    const auto expected = as_sets(make_cpu_overlap_solver(sample.matrix, {}, {})->solve(rows, {}));
    for (const std::size_t budget : {0, 400'000, 60'000, 100}) {
      const auto backend = gpu::make_backend({device}, budget);
      EXPECT_EQ(as_sets(backend->overlap_solver(sample.matrix, {}, {})->solve(rows, {})), expected);
      if (budget == 0 || budget == 100) {
        EXPECT_EQ(backend->notes().empty(), budget == 0);
      }
    }
  }
}

TEST_P(OnDevice, ATinyBudgetChangesNothing) {
  const Graph graph = small_planted(300).graph;
  const auto expected = solve_egos(*gpu::make_backend({device}, 0), graph, {}, {0, 80});
  const std::size_t budget = simulated ? 30'000 : 300'000;
  if (simulated) simulated->peak_bytes = 0;
  const auto backend = gpu::make_backend({device}, budget);
  EXPECT_TRUE(solve_egos(*backend, graph, {}, {0, 80}) == expected);
  if (!simulated) return;
  EXPECT_LE(simulated->peak_bytes, budget);
  ASSERT_EQ(backend->notes().size(), 1);
  EXPECT_TRUE(backend->notes()[0].starts_with("the graph does not fit"));
}

// One partial community that rounding tips can change every merger after it. So the two sides are
// compared a step at a time, and Step 2, which is exact, starts from the same partial communities.
TEST_P(OnDevice, AWholeRunFollowsTheCpusStepByStep) {
  const EgoViews egos = view_egos(small_planted(400).graph, {}, {});
  const auto backend = gpu::make_backend({device}, 0);
  const auto cpu = make_cpu_backend();
  const PartialCommunities partials = find_partials(egos, {}, *backend, {});
  EXPECT_GE(gpu::agreement(partials, find_partials(egos, {}, *cpu, {})), 0.95);
  const MergedCommunities merged = merge(partials, {}, *backend, {});
  EXPECT_TRUE(merged == merge(partials, {}, *cpu, {}));
  EXPECT_GT(sift(merged).size(), 8);
  EXPECT_TRUE(backend->ego_solver(egos, {}, {})->solve_in_rounds(egos.graph, 1, {}) ==
              thin_out(egos.graph, partials, 1, {}));
  EXPECT_TRUE(backend->notes().empty());
}

}  // namespace pcma::test
