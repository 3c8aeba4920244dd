#include "core/advice.hpp"
#include "core/random.hpp"
#include "cuda/on_device.hpp"
#include "detect/pipeline.hpp"
#include "graph/cover.hpp"
#include "model/activity.hpp"
#include "model/fit.hpp"
#include "model/mergers.hpp"
#include "partition/sweep.hpp"
#include "simt/executor.hpp"
#include "trial.hpp"

namespace pcma::test {
namespace {

/// One model on the CPU and on a device, changed in the same ways.
class Twins {
 public:
  Twins(const Graph& graph, const std::shared_ptr<gpu::Device>& device, std::size_t budget = 0)
      : backend_(gpu::make_backend({device}, budget)),
        cpu_(Model(graph, {}, {}, Grades(graph, {})), 1, cpu_refine_backend(), {}),
        gpu_(Model(graph, {}, {}, Grades(graph, {})), 1, *backend_, {}) {}

  const Model& model() const { return cpu_.model(); }
  std::vector<std::string> notes() const { return spell(backend_->notes(), {}); }

  /// Whether they have the same bits after it.
  bool agree_after(const std::function<void(Fit&)>& change) {
    change(cpu_);
    change(gpu_);
    const Model& a = cpu_.model();
    const Model& b = gpu_.model();
    const auto activity = [](const Model& model, VertexId v) {
      return std::min<std::uint32_t>(model.activity[v], kAlways);
    };
    const Cover members = members_of(a, {});
    return a.communities == b.communities &&
           cpu_.inner_links(members) == gpu_.inner_links(members) &&
           std::ranges::equal(cpu_.unexplained_links().adjacency(),
                              gpu_.unexplained_links().adjacency()) &&
           std::ranges::all_of(span_of(0, a.graph.vertex_count()), [&](VertexId v) {
             return std::ranges::equal(a.sets[v], b.sets[v]) && activity(a, v) == activity(b, v);
           });
  }

  /// Through each kind of change that a search makes.
  bool agree_from(const Cover& seeds) {
    const auto after_sweep = [&](const std::function<void(Fit&)>& change) {
      return agree_after([&](Fit& fit) {
        change(fit);
        fit.sweep();
      });
    };
    return after_sweep([&](Fit& fit) { fit.add_seeds(seeds); }) &&
           after_sweep([](Fit& fit) { fit.end_burn_in(); }) &&
           after_sweep([](Fit& fit) { fit.apply(find_mergers(fit.model(), {})); });
  }

 private:
  std::unique_ptr<Backend> backend_;
  Fit cpu_;
  Fit gpu_;
};

/// Three random halves of each true community, and some sets of strangers.
Cover fragments_of(const Benchmark& benchmark) {
  Cover seeds = random_cover(10, benchmark.graph.vertex_count(), 60, 1);
  Random random(1);
  for (std::size_t i = 0; i < 3 * benchmark.truth.size(); ++i) {
    std::vector<VertexId> members;
    for (const VertexId member : benchmark.truth[i / 3]) {
      if (random.below(2) == 0) members.push_back(member);
    }
    add_community(members, seeds);
  }
  return seeds;
}

/// Cliques of five that all hold vertex 0, which so gets a crowded set and a whole warp.
Benchmark windmill(VertexId blades) {
  std::vector<Edge> edges = star(4 * blades);
  Cover truth;
  for (VertexId blade = 0; blade < blades; ++blade) {
    edges = clique(1 + 4 * blade, 4, edges);
    std::vector<VertexId> members = span_of(1 + 4 * blade, 4);
    members.push_back(0);
    add_community(members, truth);
  }
  return {graph_of(edges), truth};
}

Detection detect_on(std::unique_ptr<Backend> backend, const Graph& graph, const Options& options) {
  const StepOne step_1 = [&](const EgoViews& egos, Backend& own, auto& /*notes*/,
                             const Context& context) {
    return own.ego_solver(egos, options.ego, context)
        ->solve_in_rounds(egos.graph, options.ego.seed, context);
  };
  return run_pipeline(graph, options, {std::move(backend), {}}, {step_1, {}}, {});
}

}  // namespace

TEST_P(OnDevice, SweepsGiveTheCpusBitsUnderAnySchedule) {
  const Benchmark planted = small_planted(200);
  for (const Graph& graph : {planted.graph, gpu::with_telling_weights(planted, {})}) {
    for (std::uint64_t seed = 1; seed <= 2; ++seed) {
      if (simulated) simulated->seed = seed;
      Twins twins(graph, device);
      EXPECT_TRUE(twins.agree_from(fragments_of(planted)));
      EXPECT_GT(score(members_of(twins.model(), {}), planted.truth).f1, 0.5);
      EXPECT_TRUE(twins.notes().empty());
    }
  }
}

TEST_P(OnDevice, SweepsGiveTheCpusBitsAtAHubWithACrowdedSet) {
  const Benchmark hub = windmill(150);
  Twins twins(hub.graph, device);
  EXPECT_TRUE(twins.agree_from(hub.truth));
  EXPECT_GT(twins.model().sets[0].size(), 2 * kOrdinarySet);
  EXPECT_TRUE(twins.notes().empty());
}

TEST_P(OnDevice, AWaveThatDoesNotFitIsCutAndThenTheCpuTakesOver) {
  const Benchmark planted = small_planted(200);
  std::set<std::vector<std::string>> notes;
  for (const std::size_t budget : {200'000, 70'000, 40'000, 1000}) {
    Twins twins(planted.graph, device, budget);
    EXPECT_TRUE(twins.agree_from(fragments_of(planted))) << budget;
    notes.insert(twins.notes());
  }
  const std::set<std::vector<std::string>> expected = {
      {}, {"the refinement did not fit in gpu_memory, so the CPU took over"}};
  EXPECT_EQ(notes, expected);
  if (simulated) {
    EXPECT_LE(simulated->peak_bytes, 200'000);
  }
}

TEST_P(OnDevice, LouvainMakesTheCpusMoves) {
  const auto partitions = [](const Graph& graph, RefineBackend& backend) {
    const Grades grades(graph, {});
    const auto sweep_with = [&](Patience patience) {
      const GradeWeights weights = Weighting(grades).edge_weights();
      return ResolutionSweep({{graph, grades}, weights, backend, {}, patience}, {}, 1, {});
    };
    ResolutionSweep sweep = sweep_with(Patience::none);
    return std::array{sweep.next(8), sweep.next(1), sweep_with(Patience::patient).next(2)};
  };
  const Benchmark planted = small_planted(200);
  for (const Graph& graph :
       {planted.graph, gpu::with_telling_weights(planted, {}), windmill(80).graph}) {
    const auto expected = partitions(graph, cpu_refine_backend());
    const auto roomy = gpu::make_backend({device}, 0);
    EXPECT_EQ(partitions(graph, *roomy), expected);
    EXPECT_TRUE(roomy->notes().empty());
    const auto tight = gpu::make_backend({device}, 4000);
    EXPECT_EQ(partitions(graph, *tight), expected);
    EXPECT_EQ(spell(tight->notes(), {}).at(0),
              "a partition did not fit in gpu_memory, and was made on the CPU");
  }
}

TEST_P(OnDevice, LevelsWithWeightsEqualTheCpus) {
  const Graph graph =
      gpu::with_telling_weights({nested_blocks(320, {16, 80}, {5, 2}), blocks_of(320, 16)}, {});
  const Options options{.all_levels = true};
  const Detection expected = detect(graph, options, {.device = "cpu"});
  const Detection found = detect_on(
      make_mixed_backend(gpu::make_backend({device}, 0), {Stage::overlaps, Stage::sweeps}), graph,
      options);
  ASSERT_GE(expected.hierarchy.levels.size(), 2);
  ASSERT_EQ(found.hierarchy.levels.size(), expected.hierarchy.levels.size());
  for (std::size_t i = 0; i < found.hierarchy.levels.size(); ++i)
    EXPECT_TRUE(found.hierarchy.levels[i].communities == expected.hierarchy.levels[i].communities);
  EXPECT_TRUE(found.notes.empty());
}

// The suite's graphs, if they are here. Step 1's rounding differs, so only the accuracy is
// compared.
TEST_P(OnDevice, AWholeDefaultRunIsAsAccurateAsTheCpus) {
  const char* const data = std::getenv("PCMA_DATA");
  if (data == nullptr) GTEST_SKIP() << "PCMA_DATA is not set";
  for (const std::string name : {"football.edges", "polbooks.edges", "high-school.wedges"}) {
    const std::filesystem::path path = std::filesystem::path(data) / "graphs" / name;
    const Graph graph =
        read_graph(path.string() + ".gz", {.weighted = name.ends_with("wedges")}).graph;
    const Cover truth = match_labels(
        graph, read_cover(std::filesystem::path(path).replace_extension("truth.gz")).cover);
    const Detection found = detect_on(gpu::make_backend({device}, 0), graph, {});
    const double f1 = score(found.communities.members, truth).f1;
    const double on_cpu = score(detect(graph, {}, {.device = "cpu"}).communities.members, truth).f1;
    std::printf("%s: F1 %.3f, and %.3f on the CPU\n", name.c_str(), f1, on_cpu);
    EXPECT_GT(f1, on_cpu - 0.02) << name;
    EXPECT_TRUE(found.notes.empty());
  }
}

TEST(Sweeps, TheGraphAndTheSetsStayOnTheDevice) {
  const auto device = std::make_shared<simt::SimulatedDevice>();
  const Benchmark planted = small_planted(200);
  Twins twins(planted.graph, device);
  ASSERT_TRUE(twins.agree_after([&](Fit& fit) {
    fit.add_seeds(planted.truth);
    fit.sweep();
  }));
  std::size_t plans = 0;
  device->on_launch = [&](gpu::Kernel& kernel) {
    plans += simt::as_job<gpu::DecideSets, gpu::RefineKernel>(kernel) != nullptr ? 1 : 0;
  };
  device->uploaded_bytes = 0;
  std::size_t uploaded = 0;
  ASSERT_TRUE(twins.agree_after([&](Fit& fit) {
    fit.sweep();
    uploaded = device->uploaded_bytes;
  }));
  // The waves, the activity, the communities, and each launch's bins.
  const std::size_t expected =
      8 * 200 + sizeof(Community) * planted.truth.size() + plans * 12 * gpu::kSizeBins;
  EXPECT_NEAR(uploaded, expected, 32);
}

TEST(Sweeps, AVertexThatWouldOutlastTheWatchdogGoesToTheCpu) {
  const auto device = std::make_shared<simt::SimulatedDevice>();
  device->described.has_watchdog = true;
  const auto backend = gpu::make_backend({device}, 0);
  Model model(graph_of(star(400)), {}, {});
  model.communities.resize(700);
  std::vector<Membership> set;
  for (CommunityId id = 0; id < 700; ++id) set.push_back({id, 1, 1, 0});
  Ragged<Membership> sets;
  for (int leaf = 0; leaf < 400; ++leaf) sets.push_back(set);
  replace_sets(model, span_of(1, 400), sets, Activating::no_one, {});
  backend->set_solver(model, {})->sweep({{0}}, {});
  EXPECT_EQ(model.activity[0], 0);
  ASSERT_EQ(backend->notes().size(), 1);
  EXPECT_TRUE(backend->notes()[0].starts_with("the refinement would outlast the watchdog"));
}

// Without a barrier a kernel may well crash or hang, so each try is a process of its own.
TEST(Sweeps, EveryBarrierIsNeeded) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto agree = [] {
    const Benchmark planted = small_planted(100);
    return Twins(planted.graph, std::make_shared<simt::SimulatedDevice>())
        .agree_after([&](Fit& fit) {
          fit.add_seeds(fragments_of(planted));
          fit.sweep();
          fit.sweep();
        });
  };
  std::set<simt::Site> barriers;
  {
    const simt::BarrierWatch watch;
    ASSERT_TRUE(agree());
    barriers = watch.reached();
  }
  ASSERT_EQ(barriers.size(), 4);
  for (const simt::Site barrier : barriers) {
    const auto exit_without_it = [&] {
      constexpr unsigned kSecondsForAHang = 20;
      alarm(kSecondsForAHang);
      const simt::BarrierWatch watch(barrier);
      std::_Exit(agree() ? 0 : 1);
    };
    EXPECT_DEATH(exit_without_it(), "") << barrier.file << ':' << barrier.line;
  }
}

}  // namespace pcma::test
