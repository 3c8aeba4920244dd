// A program written against release 65612d8, which uses all of its headers. Never edit it: if it
// stops compiling or passing, so do users' programs.
//
// It leaves open what a release may change: the default preset's values and results, the
// refinement's results, all wording, and times.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iostream>
#include <optional>
#include <ranges>
#include <set>
#include <source_location>
#include <span>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>
#include <type_traits>
#include <vector>

// Names are used right after their header, so that one that moves to a later header is caught.
#include "pcma/export.hpp"
#ifndef PCMA_API
#error "pcma/export.hpp must define PCMA_API"
#endif

#include "pcma/error.hpp"
using pcma::Error, pcma::Fault;

#include "pcma/context.hpp"
using pcma::Context, pcma::Progress;

#include "pcma/ragged.hpp"
using pcma::Ragged;

#include "pcma/options.hpp"
using pcma::EgoOptions, pcma::MergeOptions, pcma::SiftOptions, pcma::RefineOptions,
    pcma::SelectOptions, pcma::Options, pcma::preset;

#include "pcma/graph.hpp"
using pcma::VertexId, pcma::Edge, pcma::Graph, pcma::make_graph;

#include "pcma/cover.hpp"
using pcma::Cover, pcma::LabelledCover, pcma::CommunityEdges, pcma::match_labels, pcma::count_edges;

#include "pcma/score.hpp"
using pcma::Scores, pcma::ScoreOptions, pcma::score;

#include "pcma/stats.hpp"
using pcma::GraphStats, pcma::CoverStats, pcma::graph_stats, pcma::cover_stats;

#include "pcma/generate.hpp"
using pcma::Benchmark, pcma::PlantedOptions, pcma::LfrOptions, pcma::generate_planted,
    pcma::generate_lfr;

#include "pcma/io.hpp"
using pcma::ReadOptions, pcma::WriteOptions, pcma::LoadedGraph, pcma::LoadedCover, pcma::read_graph,
    pcma::write_graph, pcma::read_cover, pcma::write_cover;

#include "pcma/steps.hpp"
using pcma::PartialCommunities, pcma::MergedCommunities, pcma::Communities, pcma::find_partials,
    pcma::merge, pcma::sift, pcma::refine, pcma::select;

#include "pcma/detect.hpp"
using pcma::StageTime, pcma::Detection, pcma::detect;

#include "pcma/pcma.hpp"

namespace {

using Path = std::filesystem::path;
using Place = std::source_location;
using Strings = std::vector<std::string>;
using Ids = std::vector<VertexId>;
using U32 = std::uint32_t;
using U64 = std::uint64_t;

constexpr U64 kPlenty = U64{8} << 30;

int failures = 0;

void check(bool holds, Place place = Place::current()) {
  if (holds) return;
  std::cerr << place.file_name() << ':' << place.line() << ": the check failed\n";
  ++failures;
}

/// Passes on a value whose type is exactly `Type`.
template <class Type, class Actual>
Type typed(const Actual& value) {
  static_assert(std::is_same_v<Actual, Type>, "a public type changed");
  return value;
}

/// Checks the type and the value.
template <class Type, class Actual>
void is(const Actual& value, const std::type_identity_t<Type>& expected,
        Place place = Place::current()) {
  check(typed<Type>(value) == expected, place);
}

template <class Actual>
void near(const Actual& value, double expected, Place place = Place::current()) {
  check(std::abs(typed<double>(value) - expected) < 1e-5, place);
}

template <class Call>
void fails(Fault fault, Call call, Place place = Place::current()) {
  try {
    call();
    check(false, place);
  } catch (const Error& error) {
    check(error.fault() == fault && !std::string_view(error.what()).empty(), place);
  }
}

template <class... Types>
constexpr bool kAreValues =
    ((std::is_default_constructible_v<Types> && std::copyable<Types>) && ...);

static_assert(std::is_same_v<VertexId, U32>);
static_assert(std::is_same_v<Cover, Ragged<VertexId>>);
static_assert(
    kAreValues<Progress, Context, Cover, Cover::Iterator, Edge, Graph, LabelledCover,
               CommunityEdges, EgoOptions, MergeOptions, SiftOptions, RefineOptions, SelectOptions,
               Options, Scores, ScoreOptions, GraphStats, CoverStats, Benchmark, PlantedOptions,
               LfrOptions, ReadOptions, WriteOptions, LoadedGraph, LoadedCover, PartialCommunities,
               MergedCommunities, Communities, StageTime, Detection>);

/// Two triangles that share vertex 2, and vertex 5 alone.
Graph bow_tie() {
  const std::vector<Edge> edges{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {2, 4}, {3, 4}};
  return make_graph(6, edges);
}

Cover wings() { return {{0, 1, 2}, {2, 3, 4}}; }

/// Eight cliques of sixteen, with no link between them.
Benchmark cliques() {
  std::vector<Edge> edges;
  Cover truth;
  for (VertexId first = 0; first < 128; first += 16) {
    Ids members;
    for (VertexId vertex = first; vertex < first + 16; ++vertex) {
      for (const VertexId earlier : members) edges.push_back({earlier, vertex});
      members.push_back(vertex);
    }
    truth.push_back(members);
  }
  return {make_graph(128, edges), truth};
}

std::set<Ids> in_any_order(const Cover& cover) {
  std::set<Ids> rows;
  for (const auto row : cover) rows.emplace(row.begin(), row.end());
  return rows;
}

// Each struct is made by name and by position. Neighbouring fields get different values, so that a
// field put in the middle either does not compile or shifts a value.

void use_context_structs() {
  for (const Progress& p : {Progress{.stage = "a", .done = 1, .total = 2}, Progress{"a", 1, 2}}) {
    is<std::string_view>(p.stage, "a");
    is<U64>(p.done, 1);
    is<U64>(p.total, 2);
  }
  check(Progress{}.done == 0 && Progress{}.total == 0);

  const std::stop_source source;
  const auto ignore = [](const Progress&) {};
  for (const Context& c : {Context{.threads = 1,
                                   .stop = source.get_token(),
                                   .on_progress = ignore,
                                   .device = "cpu",
                                   .gpu_memory = 2,
                                   .memory = 3,
                                   .checkpoint = "a"},
                           Context{1, source.get_token(), ignore, "cpu", 2, 3, "a"}}) {
    is<unsigned>(c.threads, 1);
    is<std::stop_token>(c.stop, source.get_token());
    check(typed<std::function<void(const Progress&)>>(c.on_progress) != nullptr);
    is<std::string>(c.device, "cpu");
    is<U64>(c.gpu_memory, 2);
    is<U64>(c.memory, 3);
    is<Path>(c.checkpoint, "a");
  }
  const Context plain{};
  check(plain.threads == 0 && !plain.stop.stop_possible() && !plain.on_progress);
  check(plain.device == "auto" && plain.gpu_memory == 0 && plain.memory == 0);
  check(plain.checkpoint.empty());
}

void use_option_structs() {
  const EgoOptions ego{.communities = 1,
                       .restarts = 2,
                       .min_belonging = 0.3,
                       .max_overlap = 0.4,
                       .min_density = 0.5,
                       .min_degree = 6,
                       .max_iterations = 7,
                       .tolerance = 0.8,
                       .seed = 9,
                       .max_degree = 10,
                       .max_work = 11,
                       .max_communities = 12};
  const MergeOptions merging{.min_similarity = 0.5, .min_overlap = 1.5, .min_lift = 2.5};
  const SiftOptions sifting{.min_partials = 3,
                            .min_partials_per_member = 0.2,
                            .min_score = 4,
                            .min_score_ratio = 0.5,
                            .min_score_ratio_per_cohesion = 0.6};
  const RefineOptions refining{.passes = 7};
  const SelectOptions selecting{.min_size = 4, .min_credibility = 2.5, .assign_all = true};
  for (const Options& o :
       {Options{
            .ego = ego, .merge = merging, .sift = sifting, .refine = refining, .select = selecting},
        Options{EgoOptions{1, 2, 0.3, 0.4, 0.5, 6, 7, 0.8, 9, 10, 11, 12},
                MergeOptions{0.5, 1.5, 2.5}, SiftOptions{3, 0.2, 4, 0.5, 0.6}, RefineOptions{7},
                SelectOptions{4, 2.5, true}}}) {
    is<U32>(typed<EgoOptions>(o.ego).communities, 1);
    is<U32>(o.ego.restarts, 2);
    is<double>(o.ego.min_belonging, 0.3);
    is<double>(o.ego.max_overlap, 0.4);
    is<double>(o.ego.min_density, 0.5);
    is<U32>(o.ego.min_degree, 6);
    is<U32>(o.ego.max_iterations, 7);
    is<double>(o.ego.tolerance, 0.8);
    is<U64>(o.ego.seed, 9);
    is<U32>(o.ego.max_degree, 10);
    is<U64>(o.ego.max_work, 11);
    is<U32>(o.ego.max_communities, 12);
    is<double>(typed<MergeOptions>(o.merge).min_similarity, 0.5);
    is<double>(o.merge.min_overlap, 1.5);
    is<double>(o.merge.min_lift, 2.5);
    is<U32>(typed<SiftOptions>(o.sift).min_partials, 3);
    is<double>(o.sift.min_partials_per_member, 0.2);
    is<U32>(o.sift.min_score, 4);
    is<double>(o.sift.min_score_ratio, 0.5);
    is<double>(o.sift.min_score_ratio_per_cohesion, 0.6);
    is<U32>(typed<RefineOptions>(o.refine).passes, 7);
    is<U32>(typed<SelectOptions>(o.select).min_size, 4);
    is<double>(o.select.min_credibility, 2.5);
    is<bool>(o.select.assign_all, true);
  }
}

void use_paper_values() {
  const Options steps{EgoOptions{}, MergeOptions{}, SiftOptions{}, RefineOptions{0},
                      SelectOptions{}};
  const auto benchmark = typed<Options>(preset("paper-benchmark"));
  const Options social = preset(std::string("paper-social"));
  for (const Options& o : {steps, benchmark}) {
    check(o.ego.communities == 5 && o.ego.restarts == 1 && o.ego.max_overlap == 0.3);
    check(o.ego.min_density == 0 && o.ego.min_degree == 0);
  }
  check(social.ego.communities == 0 && social.ego.restarts == 10 && social.ego.max_overlap == 0.2);
  check(social.ego.min_density == 0.05 && social.ego.min_degree == 10);
  for (const Options& o : {steps, benchmark, social}) {
    check(o.ego.min_belonging == 0.2 && o.ego.max_iterations == 20 && o.ego.tolerance == 0.01);
    check(o.ego.seed == 1 && o.ego.max_degree == 20'000 && o.ego.max_work == 1'000'000);
    check(o.ego.max_communities == 20);
    check(o.merge.min_similarity == 0.1 && o.merge.min_overlap == 4 && o.merge.min_lift == 0);
    check(o.sift.min_partials == 10 && o.sift.min_partials_per_member == 0);
    check(o.sift.min_score == 2 && o.sift.min_score_ratio == 0.1);
    check(o.sift.min_score_ratio_per_cohesion == 0 && o.refine.passes == 0);
    check(o.select.min_size == 0 && o.select.min_credibility == 0 && !o.select.assign_all);
  }
  fails(Fault::usage, [] { return preset("no such preset"); });
}

void use_result_structs() {
  const Cover members{{0, 1, 2}};
  const Ragged<U32> scores{{3, 4, 5}};
  const Ragged<VertexId> egos{{1, 2}};
  const Ragged<float> shares{{0.25F, 0.5F, 1.0F}};

  const PartialCommunities partials{.members = members, .egos = {1}};
  check(partials == PartialCommunities{members, {1}} && partials != PartialCommunities{});
  is<Cover>(partials.members, members);
  is<Ids>(partials.egos, {1});
  is<std::size_t>(partials.size(), 1);

  const MergedCommunities merged{.members = members, .scores = scores, .egos = egos};
  check(merged == MergedCommunities{members, scores, egos} && merged != MergedCommunities{});
  is<Cover>(merged.members, members);
  is<Ragged<U32>>(merged.scores, scores);
  is<Ragged<VertexId>>(merged.egos, egos);
  is<std::size_t>(merged.size(), 1);

  const Communities rated{.members = members,
                          .scores = scores,
                          .partial_counts = {6},
                          .cohesion = {0.5},
                          .credibility = {1.5},
                          .belonging = shares};
  check(rated == Communities{members, scores, {6}, {0.5}, {1.5}, shares} && rated != Communities{});
  is<Cover>(rated.members, members);
  is<Ragged<U32>>(rated.scores, scores);
  is<std::vector<U32>>(rated.partial_counts, {6});
  is<std::vector<double>>(rated.cohesion, {0.5});
  is<std::vector<double>>(rated.credibility, {1.5});
  is<Ragged<float>>(rated.belonging, shares);
  is<std::size_t>(rated.size(), 1);

  for (const Detection& d : {Detection{.communities = rated,
                                       .backend = "a",
                                       .backend_reason = "b",
                                       .stages = {StageTime{.stage = "c", .seconds = 1.5}},
                                       .notes = {"d"}},
                             Detection{rated, "a", "b", {StageTime{"c", 1.5}}, {"d"}}}) {
    is<Communities>(d.communities, rated);
    is<std::string>(d.backend, "a");
    is<std::string>(d.backend_reason, "b");
    const StageTime time = typed<std::vector<StageTime>>(d.stages).at(0);
    is<std::string>(time.stage, "c");
    is<double>(time.seconds, 1.5);
    is<Strings>(d.notes, {"d"});
  }
}

void use_errors() {
  static_assert(std::is_convertible_v<Error*, std::runtime_error*>);
  static_assert(static_cast<int>(Fault::usage) == 2 && static_cast<int>(Fault::input) == 3);
  static_assert(static_cast<int>(Fault::output) == 4 && static_cast<int>(Fault::memory) == 5);
  static_assert(static_cast<int>(Fault::device) == 6 && static_cast<int>(Fault::cancelled) == 130);
  const Error error(Fault::input, std::string("mine"));
  static_assert(noexcept(error.fault()));
  is<Fault>(error.fault(), Fault::input);
  check(std::string_view(error.what()) == "mine");
}

void use_ragged() {
  using Rows = Ragged<int>;
  using Row = std::span<const int>;
  static_assert(std::ranges::forward_range<const Rows> && std::ranges::sized_range<const Rows>);
  static_assert(std::is_same_v<Rows::Iterator::value_type, Row>);
  static_assert(std::is_same_v<Rows::Iterator::difference_type, std::ptrdiff_t>);

  Rows rows;
  is<bool>(rows.empty(), true);
  check(rows.begin() == rows.end() && std::ranges::equal(rows.offsets(), std::vector<U64>{0}));
  rows.push_back(std::vector<int>{1, 2});
  rows.push_back(Row());
  rows.push_back(std::vector<int>{3});
  typed<std::span<int>>(rows[0])[1] = 4;
  typed<std::span<int>>(rows.values())[2] = 5;

  const Rows same = {{1, 4}, {}, {5}};
  check(rows == same && rows != Rows{{1, 4, 5}});
  is<std::size_t>(same.size(), 3);
  check(std::ranges::equal(typed<Row>(same[0]), std::vector{1, 4}));
  check(std::ranges::equal(typed<Row>(same.values()), std::vector{1, 4, 5}));
  check(std::ranges::equal(typed<std::span<const U64>>(same.offsets()),
                           std::vector<U64>{0, 2, 2, 3}));

  auto at = typed<Rows::Iterator>(same.begin());
  check(typed<Row>(*at).size() == 2);
  is<Rows::Iterator>(at++, same.begin());
  check(at == Rows::Iterator(&same, 1) && at != same.end());
  is<Rows::Iterator>(++ ++at, typed<Rows::Iterator>(same.end()));
  check(Rows::Iterator() != same.begin());
}

void use_graphs(const Context& context) {
  const Edge edge{.source = 1, .target = 2};
  check(edge == Edge{1, 2} && edge != Edge{2, 1});
  is<VertexId>(edge.source, 1);
  is<VertexId>(edge.target, 2);

  const Graph none;
  check(none.vertex_count() == 0 && none.edge_count() == 0);
  const auto graph = typed<Graph>(bow_tie());
  is<std::size_t>(graph.vertex_count(), 6);
  is<U64>(graph.edge_count(), 6);
  is<U32>(graph.degree(2), 4);
  check(std::ranges::equal(typed<std::span<const VertexId>>(graph.neighbours(2)), Ids{0, 1, 3, 4}));
  is<std::string_view>(graph.label(5), "5");
  is<std::optional<VertexId>>(graph.find("3"), 3);
  check(!graph.find(std::string("absent")));

  const std::vector<Edge> edges{{0, 1}, {1, 0}, {1, 1}, {1, 2}};
  check(typed<Graph>(make_graph(4, std::span<const Edge>(edges), context)).edge_count() == 2);
  const Strings labels{"b", "10", "9", "a"};
  for (const Graph& named : {make_graph(labels, edges), make_graph(labels, edges, context)}) {
    check(named.label(0) == "9" && named.label(1) == "10" && named.find("b") == 3U);
    check(std::ranges::equal(named.neighbours(1), Ids{0, 3}));
  }
}

void use_covers(const Context& context) {
  const Graph graph = bow_tie();
  const Cover members{{0, 1, 2}, {0, 3}};
  const Strings labels{"4", "absent", "0", "1"};
  for (const LabelledCover& cover :
       {LabelledCover{.members = members, .labels = labels}, LabelledCover{members, labels}}) {
    is<Cover>(cover.members, members);
    is<Strings>(cover.labels, labels);
    is<Cover>(match_labels(graph, cover), {{0, 4}, {1, 4}});
  }

  for (const CommunityEdges& edges :
       {CommunityEdges{.inner = 3, .outer = 2, .density = 1.0}, CommunityEdges{3, 2, 1.0},
        typed<std::vector<CommunityEdges>>(count_edges(graph, wings())).at(0),
        count_edges(graph, wings(), context).at(1)}) {
    is<U64>(edges.inner, 3);
    is<U64>(edges.outer, 2);
    near(edges.density, 1);
  }
}

void use_stats(const Context& context) {
  for (const GraphStats& stats : {GraphStats{.isolated = 1,
                                             .median_degree = 2,
                                             .max_degree = 3,
                                             .triangles = 4,
                                             .mean_clustering = 0.5,
                                             .in_triangles = 0.6,
                                             .well_knit = 0.7},
                                  GraphStats{1, 2, 3, 4, 0.5, 0.6, 0.7}}) {
    is<U64>(stats.isolated, 1);
    is<U32>(stats.median_degree, 2);
    is<U32>(stats.max_degree, 3);
    is<U64>(stats.triangles, 4);
    is<double>(stats.mean_clustering, 0.5);
    is<double>(stats.in_triangles, 0.6);
    is<double>(stats.well_knit, 0.7);
  }
  const Graph graph = bow_tie();
  for (const GraphStats& stats : {graph_stats(graph), graph_stats(graph, context)}) {
    check(stats.isolated == 1 && stats.median_degree == 2 && stats.max_degree == 4);
    check(stats.triangles == 2);
    near(stats.mean_clustering, 13.0 / 18);
    near(stats.in_triangles, 5.0 / 6);
    near(stats.well_knit, 0);
  }

  for (const CoverStats& stats :
       {CoverStats{.memberships = {1, 4, 1}, .overlaps = {0, 1}}, CoverStats{{1, 4, 1}, {0, 1}},
        cover_stats(graph, wings()), cover_stats(graph, wings(), context)}) {
    is<std::vector<U64>>(stats.memberships, {1, 4, 1});
    check(typed<std::vector<U64>>(stats.overlaps).at(1) == 1);
  }
}

void use_scores(const Context& context) {
  for (const Scores& scores : {Scores{.nmi_lfk = 0.1, .nmi_max = 0.2, .omega = 0.3, .f1 = 0.4},
                               Scores{0.1, 0.2, 0.3, 0.4}}) {
    is<double>(scores.nmi_lfk, 0.1);
    is<double>(scores.nmi_max, 0.2);
    is<double>(scores.omega, 0.3);
    is<double>(scores.f1, 0.4);
  }
  const ScoreOptions wide{.vertex_count = 20};
  is<U64>(wide.vertex_count, 20);
  check(ScoreOptions{20}.vertex_count == 20 && ScoreOptions{}.vertex_count == 0);

  const Cover cover = wings();
  const LabelledCover one{cover, {"a", "b", "c", "d", "e"}};
  const LabelledCover other{cover, {"e", "d", "c", "b", "a"}};
  for (const Scores& scores :
       {score(cover, cover), score(cover, cover, wide), score(cover, cover, wide, context),
        score(one, other), score(one, other, wide), score(one, other, wide, context)}) {
    for (const double value : {scores.nmi_lfk, scores.nmi_max, scores.omega, scores.f1})
      near(value, 1);
  }
  near(score(Cover{{0, 1, 2, 3}}, Cover{{0, 1, 2}}).f1, 0.75);
}

void use_generators(const Context& context) {
  const PlantedOptions planted{.vertices = 200,
                               .background_degree = 2.5,
                               .community_size = 20.5,
                               .memberships = 1.5,
                               .density = 0.6,
                               .seed = 7};
  for (const PlantedOptions& o : {planted, PlantedOptions{200, 2.5, 20.5, 1.5, 0.6, 7}}) {
    is<U32>(o.vertices, 200);
    is<double>(o.background_degree, 2.5);
    is<double>(o.community_size, 20.5);
    is<double>(o.memberships, 1.5);
    is<double>(o.density, 0.6);
    is<U64>(o.seed, 7);
  }
  const PlantedOptions p{};
  check(p.vertices == 10'000 && p.background_degree == 20 && p.community_size == 40);
  check(p.memberships == 3 && p.density == 0.3 && p.seed == 1);

  const LfrOptions lfr{.vertices = 400,
                       .mean_degree = 10.5,
                       .max_degree = 20,
                       .mixing = 0.2,
                       .degree_exponent = 2.5,
                       .size_exponent = 1.5,
                       .min_size = 25,
                       .max_size = 50,
                       .overlapping = 0.1,
                       .memberships = 3,
                       .seed = 7};
  for (const LfrOptions& o : {lfr, LfrOptions{400, 10.5, 20, 0.2, 2.5, 1.5, 25, 50, 0.1, 3, 7}}) {
    is<U32>(o.vertices, 400);
    is<double>(o.mean_degree, 10.5);
    is<U32>(o.max_degree, 20);
    is<double>(o.mixing, 0.2);
    is<double>(o.degree_exponent, 2.5);
    is<double>(o.size_exponent, 1.5);
    is<U32>(o.min_size, 25);
    is<U32>(o.max_size, 50);
    is<double>(o.overlapping, 0.1);
    is<U32>(o.memberships, 3);
    is<U64>(o.seed, 7);
  }
  const LfrOptions l{};
  check(l.vertices == 10'000 && l.mean_degree == 40 && l.max_degree == 100 && l.mixing == 0.3);
  check(l.degree_exponent == 2 && l.size_exponent == 1 && l.min_size == 20 && l.max_size == 100);
  check(l.overlapping == 0.5 && l.memberships == 2 && l.seed == 1);

  for (const Benchmark& made :
       {Benchmark{.graph = bow_tie(), .truth = wings()}, Benchmark{bow_tie(), wings()}}) {
    check(typed<Graph>(made.graph).vertex_count() == 6);
    is<Cover>(made.truth, wings());
  }
  const auto has = [](const Benchmark& made, std::size_t vertices) {
    return made.graph.vertex_count() == vertices && made.graph.edge_count() > 0 &&
           !made.truth.empty();
  };
  check(has(typed<Benchmark>(generate_planted()), 10'000) && has(generate_planted(planted), 200));
  check(has(typed<Benchmark>(generate_lfr()), 10'000) && has(generate_lfr(lfr), 400));
  check(generate_planted(planted, context).truth == generate_planted(planted).truth);
  check(generate_lfr(lfr, context).truth == generate_lfr(lfr).truth);
  fails(Fault::usage, [] { return generate_lfr(LfrOptions{.mixing = 2}); });
}

void use_file_structs() {
  for (const ReadOptions& o : {ReadOptions{.format = "a",
                                           .encoding = "b",
                                           .separator = "c",
                                           .header = "d",
                                           .comments = "e",
                                           .columns = "f",
                                           .directed = "g",
                                           .min_weight = 1.5},
                               ReadOptions{"a", "b", "c", "d", "e", "f", "g", 1.5}}) {
    is<std::string>(o.format, "a");
    is<std::string>(o.encoding, "b");
    is<std::string>(o.separator, "c");
    is<std::string>(o.header, "d");
    is<std::string>(o.comments, "e");
    is<std::string>(o.columns, "f");
    is<std::string>(o.directed, "g");
    is<std::optional<double>>(o.min_weight, 1.5);
  }
  const ReadOptions r{};
  check(r.format == "auto" && r.encoding == "auto" && r.separator == "auto" && r.header == "auto");
  check(r.comments == "#%" && r.columns.empty() && r.directed == "union" && !r.min_weight);

  is<std::string>(WriteOptions{.format = "a"}.format, "a");
  check(WriteOptions{"a"}.format == "a" && WriteOptions{}.format == "auto");

  for (const LoadedGraph& loaded :
       {LoadedGraph{.graph = bow_tie(), .notes = {"a"}}, LoadedGraph{bow_tie(), {"a"}}}) {
    check(typed<Graph>(loaded.graph).vertex_count() == 6);
    is<Strings>(loaded.notes, {"a"});
  }
  const LabelledCover cover{Cover{{0}}, {"b"}};
  for (const LoadedCover& loaded :
       {LoadedCover{.cover = cover, .notes = {"a"}}, LoadedCover{cover, {"a"}}}) {
    check(typed<LabelledCover>(loaded.cover).labels == cover.labels);
    is<Strings>(loaded.notes, {"a"});
  }
}

void use_files(const Path& folder, const Context& context) {
  const Graph graph = bow_tie();
  const auto is_bow_tie = [](const LoadedGraph& loaded) {
    return loaded.graph.vertex_count() == 6 && loaded.graph.edge_count() == 6 &&
           loaded.graph.degree(2) == 4;
  };
  const Path file = folder / "file";
  for (const char* format : {"auto", "edges", "csv", "adjacency", "mtx", "metis", "pajek", "gml",
                             "graphml", "dat", "binary"}) {
    write_graph(file, graph, WriteOptions{format});
    check(is_bow_tie(read_graph(file, ReadOptions{format})));
    write_graph(file, graph, WriteOptions{format}, context);
    check(is_bow_tie(read_graph(file, ReadOptions{format}, context)));
  }
  for (const char* name : {"graph.txt", "graph.gml.gz", "graph.pcma.zst"}) {
    typed<Strings>(write_graph(folder / name, graph));
    check(is_bow_tie(typed<LoadedGraph>(read_graph((folder / name).string()))));
  }

  std::ofstream(file) << "a binds b c\n";
  check(read_graph(file, ReadOptions{"sif"}).graph.edge_count() == 2);
  std::ofstream(file) << "! arcs\nw;p;q\n2;\xE9;b\n2;b;\xE9\n2;b;c\n1;c;b\n";
  const ReadOptions table{"edges", "latin1", ";", "yes", "!", "p,q,w", "reciprocal", 1.5};
  const Graph filtered = read_graph(file, table).graph;
  check(filtered.vertex_count() == 3 && filtered.edge_count() == 1 && filtered.find("\xC3\xA9"));

  for (const char* format : {"auto", "lines", "named", "memberships", "table", "json", "graphml"}) {
    write_cover(file, graph, wings(), WriteOptions{format});
    check(match_labels(graph, read_cover(file, ReadOptions{format}).cover) == wings());
    write_cover(file, graph, wings(), WriteOptions{format}, context);
    check(match_labels(graph, read_cover(file, ReadOptions{format}, context).cover) == wings());
  }
  write_cover(file, graph, wings());
  check(match_labels(graph, typed<LoadedCover>(read_cover(file)).cover) == wings());

  const Path absent = folder / "absent" / "file";
  fails(Fault::input, [&] { return read_graph(absent); });
  fails(Fault::input, [&] { return read_cover(absent); });
  fails(Fault::output, [&] { return write_graph(absent, graph); });
  fails(Fault::output, [&] { write_cover(absent, graph, wings()); });
  fails(Fault::usage, [&] { return read_graph(file, ReadOptions{"no such format"}); });
}

/// Whether every column has an entry for each community, or for each member.
bool columns_agree(const Communities& all) {
  return all.partial_counts.size() == all.size() && all.cohesion.size() == all.size() &&
         all.credibility.size() == all.size() &&
         std::ranges::equal(all.scores.offsets(), all.members.offsets()) &&
         std::ranges::equal(all.belonging.offsets(), all.members.offsets());
}

void use_steps(const Context& context) {
  const Benchmark made = cliques();
  const Graph& graph = made.graph;

  const auto guessed = typed<PartialCommunities>(find_partials(graph));
  check(guessed.egos.size() == guessed.size() && std::ranges::is_sorted(guessed.egos));

  // With one community an ego, nothing is left to chance or to rounding.
  const EgoOptions single{.communities = 1};
  const PartialCommunities partials = find_partials(graph, single);
  check(partials.size() == 128 && partials == find_partials(graph, single, context));

  const auto merged = typed<MergedCommunities>(merge(partials));
  check(merged.members == made.truth && merged.egos == made.truth && merged.scores[0][0] == 16);
  check(merged == merge(partials, MergeOptions{}));
  check(merged == merge(partials, MergeOptions{}, context));

  const auto sifted = typed<Communities>(sift(merged));
  check(in_any_order(sifted.members) == in_any_order(made.truth));
  check(sifted.partial_counts.at(0) == 16 && sifted.scores[0][0] == 15);
  check(sift(merged, SiftOptions{.min_partials = 17}).members.empty());
  check(sifted == sift(merged, SiftOptions{}, context));

  for (const Communities& refined : {refine(graph, sifted), refine(graph, sifted, RefineOptions{1}),
                                     refine(graph, sifted, RefineOptions{}, context)}) {
    check(columns_agree(refined) && score(refined.members, made.truth).f1 > 0.8);
  }

  const auto selected = typed<Communities>(select(graph, sifted));
  check(columns_agree(selected) && in_any_order(selected.members) == in_any_order(made.truth));
  check(select(graph, sifted, SelectOptions{.min_size = 17}).members.empty());
  const SelectOptions everyone{.min_size = 17, .assign_all = true};
  check(in_any_order(select(graph, sifted, everyone, context).members) == in_any_order(made.truth));

  // A program may bring its own seeds, without the last two columns.
  const Communities own{Cover{{0, 1, 2, 3}}, Ragged<U32>{{0, 0, 0, 0}}, {0}, {0.0}};
  check(columns_agree(refine(graph, own)) && columns_agree(select(graph, own)));
}

void use_detect(const Path& folder, const Context& context) {
  const Benchmark made = cliques();
  const Graph& graph = made.graph;
  for (const Detection& found : {typed<Detection>(detect(graph)), detect(graph, Options{}),
                                 detect(graph, preset("default"), {.threads = 2})}) {
    check(columns_agree(found.communities) &&
          score(found.communities.members, made.truth).f1 > 0.8);
    check(!found.backend.empty() && !found.stages.empty());
    for (const StageTime& time : found.stages) check(!time.stage.empty() && time.seconds >= 0);
  }
  for (const char* name : {"paper-benchmark", "paper-social"}) {
    Options options = preset(name);
    check(columns_agree(detect(graph, options).communities));
    options.ego.communities = 1;
    check(in_any_order(detect(graph, options, context).communities.members) ==
          in_any_order(made.truth));
  }

  const std::thread::id caller = std::this_thread::get_id();
  Context full = context;
  full.on_progress = [&](const Progress&) { check(std::this_thread::get_id() == caller); };
  full.gpu_memory = kPlenty;
  full.memory = kPlenty;
  full.checkpoint = folder / "checkpoint";
  const Communities plain = detect(graph, Options{}, context).communities;
  check(detect(graph, Options{}, full).communities == plain);
  check(detect(graph, Options{}, full).communities == plain);

  const Options paper = preset("paper-benchmark");
  full.checkpoint = folder / "partials";
  check(find_partials(graph, paper.ego, full) == find_partials(graph, paper.ego, context));
  fails(Fault::usage, [&] { return detect(bow_tie(), paper, full); });

  std::stop_source source;
  source.request_stop();
  fails(Fault::cancelled,
        [&] { return detect(graph, paper, Context{.stop = source.get_token()}); });
  fails(Fault::memory, [&] { return detect(graph, paper, Context{.memory = 1}); });
  fails(Fault::device, [&] { return detect(graph, paper, Context{.device = "cuda:9998,9999"}); });
  fails(Fault::usage, [&] { return detect(graph, paper, Context{.device = "no such device"}); });
  fails(Fault::usage, [&] { return detect(graph, Options{.ego = {.min_belonging = 2}}); });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "give a scratch folder\n";
    return 2;
  }
  try {
    std::filesystem::create_directories(argv[1]);
    const Path folder = argv[1];
    const Context context{.threads = 1, .device = "cpu"};
    check(std::ranges::count(typed<std::string_view>(pcma::version()), '.') == 2);
    use_context_structs();
    use_option_structs();
    use_paper_values();
    use_result_structs();
    use_errors();
    use_ragged();
    use_graphs(context);
    use_covers(context);
    use_stats(context);
    use_scores(context);
    use_generators(context);
    use_file_structs();
    use_files(folder, context);
    use_steps(context);
    use_detect(folder, context);
  } catch (const std::exception& error) {
    std::cerr << "unexpected exception: " << error.what() << '\n';
    return 1;
  }
  return failures == 0 ? 0 : 1;
}
