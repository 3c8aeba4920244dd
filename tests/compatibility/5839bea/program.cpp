// A program written against release 5839bea, which uses all that its headers added to 65612d8.
// Never edit it: if it stops compiling or passing, so do users' programs.
//
// It leaves open what a release may change: the default preset's values and results, the levels
// that it finds, the parents of a community that none holds most of, all wording, and times.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iostream>
#include <iterator>
#include <limits>
#include <optional>
#include <set>
#include <source_location>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

// Names are used right after their header, so that one that moves to a later header is caught.
#include "pcma/error.hpp"
using pcma::Error, pcma::Fault, pcma::Spelling;

#include "pcma/context.hpp"
using pcma::Context, pcma::Share;

#include "pcma/devices.hpp"
using pcma::Finding, pcma::check_device, pcma::examine_devices, pcma::write_device_report;

#include "pcma/options.hpp"
using pcma::Options, pcma::RefineOptions, pcma::SelectOptions, pcma::preset, pcma::preset_names;

#include "pcma/graph.hpp"
using pcma::VertexId, pcma::Edge, pcma::Graph, pcma::ArcList, pcma::graph_of_arcs;

#include "pcma/cover.hpp"
using pcma::Cover, pcma::CommunityWeights, pcma::Ratings, pcma::make_cover, pcma::weigh_edges,
    pcma::rate;

#include "pcma/stats.hpp"
using pcma::GraphStats;

#include "pcma/layout.hpp"
using pcma::Disc, pcma::Tie, pcma::CommunityMap, pcma::lay_out, pcma::map_communities;

#include "pcma/parameters.hpp"
using pcma::Parameter, pcma::parameters_of, pcma::check_ranges;

#include "pcma/io.hpp"
using pcma::ReadOptions, pcma::WriteOptions, pcma::LoadedLevels, pcma::graph_format,
    pcma::cover_format, pcma::check_writable, pcma::read_levels;

#include "pcma/steps.hpp"
using pcma::Communities, pcma::unsifted;

#include "pcma/hierarchy.hpp"
using pcma::Level, pcma::Hierarchy, pcma::make_hierarchy;

#include "pcma/detect.hpp"
using pcma::Detection;

#include "pcma/cluster.hpp"
using pcma::FilledShare, pcma::Cluster, pcma::fill_checkpoint;

#include "pcma/results.hpp"
using pcma::Request, pcma::write_result, pcma::hierarchy_format, pcma::write_hierarchy,
    pcma::write_report, pcma::write_page, pcma::write_hierarchy_page, pcma::summarise;

#include "pcma/pcma.hpp"

namespace {

using Path = std::filesystem::path;
using Place = std::source_location;
using Strings = std::vector<std::string>;
using Ids = std::vector<VertexId>;
using Weights = std::vector<double>;
using U32 = std::uint32_t;
using U64 = std::uint64_t;
using Parents = pcma::Ragged<U32>;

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

/// The same for a span of `Item`.
template <class Item, class Actual>
void spans(const Actual& value, const std::vector<Item>& expected, Place place = Place::current()) {
  check(std::ranges::equal(typed<std::span<const Item>>(value), expected), place);
}

void near(double value, double expected, Place place = Place::current()) {
  check(std::abs(value - expected) < 1e-5, place);
}

template <class Call>
void fails(Fault fault, Call call, Place place = Place::current()) {
  try {
    call();
    check(false, place);
  } catch (const Error& error) {
    check(error.fault() == fault, place);
  }
}

template <class... Types>
constexpr bool kAreValues =
    ((std::is_default_constructible_v<Types> && std::copyable<Types>) && ...);

static_assert(
    kAreValues<Share, Finding, ArcList, CommunityWeights, Ratings, Disc, Tie, CommunityMap,
               Parameter, LoadedLevels, Level, Hierarchy, FilledShare, Request>);

bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::string text_of(const Path& path) {
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::set<Ids> in_any_order(const Cover& cover) {
  std::set<Ids> rows;
  for (const auto row : cover) rows.emplace(row.begin(), row.end());
  return rows;
}

/// Two triangles that share vertex 2, and vertex 5 alone.
Graph bow_tie(const Weights& weights = {}) {
  const std::vector<Edge> arcs{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {2, 4}, {3, 4}};
  return graph_of_arcs({.arcs = arcs, .vertex_count = 6, .weights = weights});
}

Graph heavy_bow_tie() { return bow_tie({1, 2, 3, 3, 5, 6}); }

Cover wings() { return {{0, 1, 2}, {2, 3, 4}}; }

/// The vertices below 128, in runs of `size`.
Cover runs(VertexId size) {
  Cover cover;
  Ids members;
  for (VertexId vertex = 0; vertex < 128; ++vertex) {
    members.push_back(vertex);
    if (members.size() < size) continue;
    cover.push_back(members);
    members.clear();
  }
  return cover;
}

/// Eight cliques of sixteen, with no link between them.
Graph cliques(bool weighted = false) {
  std::vector<Edge> arcs;
  for (VertexId vertex = 0; vertex < 128; ++vertex) {
    for (VertexId other = vertex - vertex % 16; other < vertex; ++other)
      arcs.push_back({other, vertex});
  }
  const Weights weights(weighted ? arcs.size() : 0, 2.5);
  return graph_of_arcs({.arcs = arcs, .weights = weights});
}

bool are_cliques(const Communities& found) {
  return in_any_order(found.members) == in_any_order(runs(16));
}

Communities without_evidence(const Cover& members) {
  Communities bare{.members = members,
                   .scores = {},
                   .partial_counts = std::vector<U32>(members.size()),
                   .cohesion = std::vector<double>(members.size())};
  for (const auto row : members) bare.scores.push_back(std::vector<U32>(row.size()));
  return bare;
}

/// The cliques, their pairs and their fours. The pairs are chosen.
Hierarchy three_levels() {
  return make_hierarchy(
      {without_evidence(runs(16)), without_evidence(runs(32)), without_evidence(runs(64))}, 2);
}

/// With one community an ego, nothing is left to chance or to rounding.
Options paper() {
  Options options = preset("paper-benchmark");
  options.ego.communities = 1;
  return options;
}

std::string in_brackets(std::string_view option) { return '[' + std::string(option) + ']'; }

// Each struct is made by name and by position. Neighbouring fields get different values, so that a
// field put in the middle either does not compile or shifts a value.

void use_spelling() {
  static_assert(std::is_same_v<Spelling, std::function<std::string(std::string_view)>>);
  static_assert(std::is_nothrow_copy_constructible_v<Error>);
  const Error own(Fault::input, "mine");
  is<std::string>(own.option(), "");
  is<std::string>(own.message(in_brackets), "mine");

  Options options = paper();
  options.ego.min_belonging = 2;
  try {
    pcma::detect(cliques(), options);
    check(false);
  } catch (const Error& error) {
    check(error.option() == "min_belonging" && has(error.what(), "min_belonging"));
    check(has(error.message(in_brackets), "[min_belonging]") && error.message({}) == error.what());
  }

  check(!Context{}.spelling);
  options = paper();
  options.select.min_size = 1000;
  for (const Context& context :
       {Context{.spelling = in_brackets}, Context{1, {}, {}, "cpu", 0, 0, {}, in_brackets}}) {
    check(typed<Spelling>(context.spelling)("a") == "[a]");
    check(std::ranges::any_of(pcma::detect(cliques(), options, context).notes,
                              [](const std::string& note) { return has(note, "[min_size]"); }));
  }
}

void use_options() {
  const RefineOptions refining{.passes = 7, .level = 2, .communities = 3};
  for (const Options& o : {Options{.refine = refining, .select = {}, .all_levels = true},
                           Options{{}, {}, {}, RefineOptions{7, 2, 3}, {}, true}}) {
    is<U32>(o.refine.passes, 7);
    is<U32>(o.refine.level, 2);
    is<U32>(o.refine.communities, 3);
    is<bool>(o.all_levels, true);
  }
  check(RefineOptions{}.level == 0 && RefineOptions{}.communities == 0);
  check(SelectOptions{4} == SelectOptions{4} && SelectOptions{4} != SelectOptions{});

  const auto names = typed<std::vector<std::string_view>>(preset_names());
  for (const std::string_view name : names) preset(name);
  check(std::ranges::count(names, "default") == 1);
  for (const char* name : {"paper-benchmark", "paper-social"}) {
    const Options o = preset(name);
    check(std::ranges::count(names, name) == 1);
    check(o.refine.level == 0 && o.refine.communities == 0 && !o.all_levels);
  }
}

/// Checks that `name` leads to `field`, in the parameters of each of `owners`.
template <class Field, class... Owners>
void leads_to(std::string_view name, Field& field, Owners&... owners) {
  for (const auto& all : {typed<std::vector<Parameter>>(parameters_of(owners))...}) {
    const auto found = std::ranges::find(all, name, &Parameter::name);
    if (found != all.end() && std::get<Field*>(found->field) == &field && !found->help.empty())
      continue;
    std::cerr << "the parameter " << name << " changed\n";
    ++failures;
  }
}

void use_parameter_names() {
  Options o;
  leads_to("ego_communities", o.ego.communities, o.ego, o);
  leads_to("max_ego_communities", o.ego.max_communities, o.ego, o);
  leads_to("restarts", o.ego.restarts, o.ego, o);
  leads_to("min_belonging", o.ego.min_belonging, o.ego, o);
  leads_to("max_overlap", o.ego.max_overlap, o.ego, o);
  leads_to("min_density", o.ego.min_density, o.ego, o);
  leads_to("min_degree", o.ego.min_degree, o.ego, o);
  leads_to("max_iterations", o.ego.max_iterations, o.ego, o);
  leads_to("tolerance", o.ego.tolerance, o.ego, o);
  leads_to("seed", o.ego.seed, o.ego, o);
  leads_to("max_degree", o.ego.max_degree, o.ego, o);
  leads_to("max_work", o.ego.max_work, o.ego, o);
  leads_to("min_similarity", o.merge.min_similarity, o.merge, o);
  leads_to("min_overlap", o.merge.min_overlap, o.merge, o);
  leads_to("min_lift", o.merge.min_lift, o.merge, o);
  leads_to("min_partials", o.sift.min_partials, o.sift, o);
  leads_to("min_partials_per_member", o.sift.min_partials_per_member, o.sift, o);
  leads_to("min_score", o.sift.min_score, o.sift, o);
  leads_to("min_score_ratio", o.sift.min_score_ratio, o.sift, o);
  leads_to("min_score_ratio_per_cohesion", o.sift.min_score_ratio_per_cohesion, o.sift, o);
  leads_to("refine_passes", o.refine.passes, o.refine, o);
  leads_to("level", o.refine.level, o.refine, o);
  leads_to("communities", o.refine.communities, o.refine, o);
  leads_to("min_size", o.select.min_size, o.select, o);
  leads_to("min_credibility", o.select.min_credibility, o.select, o);
  leads_to("assign_all", o.select.assign_all, o.select, o);
  leads_to("all_levels", o.all_levels, o);

  pcma::PlantedOptions planted;
  leads_to("vertices", planted.vertices, planted);
  leads_to("background_degree", planted.background_degree, planted);
  leads_to("community_size", planted.community_size, planted);
  leads_to("memberships", planted.memberships, planted);
  leads_to("density", planted.density, planted);
  leads_to("seed", planted.seed, planted);

  pcma::LfrOptions lfr;
  leads_to("vertices", lfr.vertices, lfr);
  leads_to("mean_degree", lfr.mean_degree, lfr);
  leads_to("max_degree", lfr.max_degree, lfr);
  leads_to("mixing", lfr.mixing, lfr);
  leads_to("degree_exponent", lfr.degree_exponent, lfr);
  leads_to("size_exponent", lfr.size_exponent, lfr);
  leads_to("min_size", lfr.min_size, lfr);
  leads_to("max_size", lfr.max_size, lfr);
  leads_to("overlapping", lfr.overlapping, lfr);
  leads_to("memberships", lfr.memberships, lfr);
  leads_to("seed", lfr.seed, lfr);
}

void use_parameter_ranges() {
  double value = 0;
  for (const Parameter& p :
       {Parameter{.name = "a", .field = &value, .help = "b", .lowest = 1.5, .highest = 2.5},
        Parameter{"a", &value, "b", 1.5, 2.5}}) {
    is<std::string_view>(p.name, "a");
    is<std::variant<bool*, U32*, U64*, double*>>(p.field, &value);
    is<std::string_view>(p.help, "b");
    is<double>(p.lowest, 1.5);
    is<double>(p.highest, 2.5);
    const std::span<const Parameter> one(&p, 1);
    value = 2.5;
    check_ranges(one);
    value = 1;
    fails(Fault::usage, [&] { check_ranges(one); });
  }
  check(Parameter{}.lowest == 0 && Parameter{}.highest == std::numeric_limits<double>::max());

  Options options;
  check_ranges(parameters_of(options));
  options.ego.min_belonging = 2;
  fails(Fault::usage, [&] { check_ranges(parameters_of(options)); });
}

void use_arcs(const Context& context) {
  const std::vector<Edge> arcs{{0, 1}, {1, 0}, {1, 2}, {2, 3}};
  const Strings labels{"d", "c", "b", "a"};
  const Weights weights{1, 2, 4, 0};
  for (const ArcList& list : {ArcList{.arcs = arcs,
                                      .labels = labels,
                                      .vertex_count = 4,
                                      .reciprocal = true,
                                      .weights = weights},
                              ArcList{arcs, labels, 4, true, weights}}) {
    spans<Edge>(list.arcs, arcs);
    spans<std::string>(list.labels, labels);
    is<U32>(list.vertex_count, 4);
    is<bool>(list.reciprocal, true);
    spans<double>(list.weights, weights);
  }

  const auto plain = typed<Graph>(graph_of_arcs(ArcList{arcs}));
  check(plain.vertex_count() == 4 && plain.edge_count() == 3);
  spans<VertexId>(plain.adjacency(), {1, 0, 2, 1, 3, 2});
  spans<U64>(plain.offsets(), {0, 1, 3, 5, 6});
  is<bool>(plain.is_weighted(), false);
  check(plain.weights().empty() && plain.weights(1).empty());
  check(graph_of_arcs({.arcs = arcs, .vertex_count = 9}, context).vertex_count() == 9);
  check(graph_of_arcs({.arcs = arcs, .reciprocal = true}).edge_count() == 1);

  // Arcs both ways add up, and a weight of zero is no arc.
  const Graph named = graph_of_arcs({.arcs = arcs, .labels = labels, .weights = weights}, context);
  check(named.is_weighted() && named.label(0) == "a" && named.degree(0) == 0);
  spans<VertexId>(named.adjacency(), {2, 1, 3, 2});
  spans<double>(named.weights(), {4, 4, 3, 3});
  spans<double>(named.weights(2), {4, 3});

  for (const double bad : {-1.0, std::numeric_limits<double>::infinity()})
    fails(Fault::usage, [&] { return bow_tie({1, 1, 1, 1, 1, bad}); });
  const Strings repeats{"a", "b", "c", "a"};
  fails(Fault::usage, [&] { return graph_of_arcs({.arcs = arcs, .labels = repeats}); });
}

void use_covers(const Context& context) {
  const std::vector<U64> offsets{0, 4, 7};
  is<Cover>(make_cover(offsets, Ids{2, 0, 1, 2, 4, 3, 2}), wings());
  fails(Fault::usage, [&] { return make_cover(offsets, Ids{0}); });

  const Graph graph = heavy_bow_tie();
  for (const CommunityWeights& sums :
       {CommunityWeights{.inner = 6, .outer = 8}, CommunityWeights{6, 8},
        typed<std::vector<CommunityWeights>>(weigh_edges(graph, wings())).at(0),
        weigh_edges(graph, wings(), context).at(0)}) {
    near(typed<double>(sums.inner), 6);
    near(typed<double>(sums.outer), 8);
  }
  check(CommunityWeights{}.inner == 0 && CommunityWeights{}.outer == 0);
  near(weigh_edges(bow_tie(), wings()).at(0).inner, 3);

  const pcma::Ragged<float> shares{{0.25F, 0.5F}};
  for (const Ratings& ratings :
       {Ratings{.credibility = {1.5}, .belonging = shares}, Ratings{{1.5}, shares}}) {
    is<std::vector<double>>(ratings.credibility, {1.5});
    is<pcma::Ragged<float>>(ratings.belonging, shares);
  }
  near(typed<Ratings>(rate(bow_tie(), wings())).belonging[0][2], 0.5);
  near(rate(graph, wings(), context).belonging[0][2], 5.0 / 13);
  const std::vector<double> credibility = rate(cliques(), runs(16)).credibility;
  check(credibility.size() == 8 && credibility.at(0) > 0);

  for (const GraphStats& stats :
       {GraphStats{.well_knit = 0.7,
                   .total_weight = 20,
                   .min_weight = 1,
                   .median_weight = 3,
                   .max_weight = 6},
        GraphStats{1, 2, 3, 4, 0.5, 0.6, 0.7, 20, 1, 3, 6}, pcma::graph_stats(graph)}) {
    near(typed<double>(stats.total_weight), 20);
    near(typed<double>(stats.min_weight), 1);
    near(typed<double>(stats.median_weight), 3);
    near(typed<double>(stats.max_weight), 6);
  }
}

void use_layout_structs() {
  for (const Disc& disc : {Disc{.x = 1, .y = 2, .radius = 3}, Disc{1, 2, 3}}) {
    is<float>(disc.x, 1);
    is<float>(disc.y, 2);
    is<float>(disc.radius, 3);
  }
  for (const Tie& tie : {Tie{.first = 1, .second = 2, .shared = 3, .links = 4}, Tie{1, 2, 3, 4}}) {
    is<U32>(tie.first, 1);
    is<U32>(tie.second, 2);
    is<U64>(tie.shared, 3);
    is<U64>(tie.links, 4);
  }
  for (const CommunityMap& map : {CommunityMap{.communities = {1},
                                               .discs = {Disc{2}},
                                               .colours = {3},
                                               .namesakes = {4},
                                               .ties = {Tie{5}}},
                                  CommunityMap{{1}, {Disc{2}}, {3}, {4}, {Tie{5}}}}) {
    is<std::vector<U32>>(map.communities, {1});
    check(typed<std::vector<Disc>>(map.discs).at(0).x == 2);
    is<std::vector<U32>>(map.colours, {3});
    is<Ids>(map.namesakes, {4});
    check(typed<std::vector<Tie>>(map.ties).at(0).first == 5);
  }
}

void use_layouts(const Context& context) {
  const Graph graph = bow_tie();
  for (const auto& discs : {typed<std::vector<Disc>>(lay_out(graph)), lay_out(graph, wings())}) {
    check(discs.size() == 6 && discs.at(0).radius < discs.at(2).radius);
    for (const Disc& disc : discs) check(std::isfinite(disc.x + disc.y) && disc.radius <= 1);
  }
  check(std::ranges::equal(lay_out(graph, wings()), lay_out(graph, wings(), context),
                           [](const Disc& a, const Disc& b) { return a.x == b.x && a.y == b.y; }));

  const auto map = typed<CommunityMap>(map_communities(graph, Cover{{0, 1}, {2, 3, 4}}));
  check(map.communities == std::vector<U32>{1, 0});
  check(map.discs.size() == 2 && map.discs.at(0).radius > map.discs.at(1).radius);
  check(map.colours.size() == 2 && std::ranges::max(map.colours) <= 8);
  check(map.namesakes.size() == 2 && map.namesakes.at(0) >= 2 && map.namesakes.at(1) < 2);
  const Tie apart = map.ties.at(0);
  check(apart.first + apart.second == 1 && apart.shared == 0 && apart.links == 2);
  const Tie joined = map_communities(graph, wings(), context).ties.at(0);
  check(joined.shared == 1 && joined.links == 0);
}

void use_file_structs() {
  const auto ignore = [](const std::string&) {};
  for (const ReadOptions& o :
       {ReadOptions{.min_weight = 1.5,
                    .weighted = true,
                    .weight_name = "h",
                    .cover_columns = "i",
                    .on_table = ignore},
        ReadOptions{"a", "b", "c", "d", "e", "f", "g", 1.5, true, "h", "i", ignore}}) {
    is<bool>(o.weighted, true);
    is<std::string>(o.weight_name, "h");
    is<std::string>(o.cover_columns, "i");
    check(typed<std::function<void(const std::string&)>>(o.on_table) != nullptr);
  }
  const ReadOptions r{};
  check(!r.weighted && r.weight_name.empty() && r.cover_columns.empty() && !r.on_table);

  const pcma::LabelledCover cover{Cover{{0}}, {"b"}};
  for (const LoadedLevels& loaded :
       {LoadedLevels{.levels = {cover, cover}, .chosen = 2, .notes = {"a"}},
        LoadedLevels{{cover, cover}, 2, {"a"}}}) {
    check(typed<std::vector<pcma::LabelledCover>>(loaded.levels).size() == 2);
    is<U32>(loaded.chosen, 2);
    is<Strings>(loaded.notes, {"a"});
  }
  check(LoadedLevels{}.chosen == 1);

  for (const Request& request : {Request{.graph_name = "a", .preset = "b", .options = paper()},
                                 Request{"a", "b", paper()}}) {
    is<std::string>(request.graph_name, "a");
    is<std::string>(request.preset, "b");
    check(typed<Options>(request.options).ego.communities == 1);
  }
  check(Request{"a"}.preset == "default");
}

void use_files(const Path& folder) {
  is<std::string>(graph_format("a.gexf", {}), "gexf");
  check(graph_format("a.pcma.gz", {}) == "binary" && graph_format("a", {"gml"}) == "gml");
  is<std::string>(cover_format("a.gexf", {}), "gexf");
  check(cover_format("a.csv", {}) == "table" && cover_format("a", {"named"}) == "named");
  is<std::string>(hierarchy_format("a.json", {}), "json");
  check(hierarchy_format("a.csv", {}) == "table" && hierarchy_format("a", {"json"}) == "json");
  const WriteOptions unknown{"no such format"};
  fails(Fault::usage, [&] { return graph_format("a", unknown); });
  fails(Fault::usage, [&] { return cover_format("a", unknown); });
  fails(Fault::usage, [&] { return hierarchy_format("a", unknown); });

  const Path file = folder / "file";
  check_writable(file);
  check(!std::filesystem::exists(file));
  fails(Fault::output, [&] { check_writable(folder / "absent" / "file"); });

  const Graph graph = heavy_bow_tie();
  for (const char* format :
       {"edges", "csv", "mtx", "metis", "pajek", "gml", "graphml", "gexf", "binary"}) {
    pcma::write_graph(file, graph, {format});
    const Graph read = pcma::read_graph(file, {.format = format, .weighted = true}).graph;
    check(std::ranges::equal(read.weights(), graph.weights()));
    check(!pcma::read_graph(file, {format}).graph.is_weighted());
  }
  pcma::write_cover(file, graph, wings(), {"gexf"});
  check(pcma::match_labels(graph, pcma::read_cover(file, {"gexf"}).cover) == wings());

  std::ofstream(file) << "source,target,weight,bond\na,b,1,0.5\n";
  Strings told;
  const ReadOptions bonds{.weighted = true,
                          .weight_name = "bond",
                          .on_table = [&](const std::string& how) { told.push_back(how); }};
  spans<double>(pcma::read_graph(file, bonds).graph.weights(), {0.5, 0.5});
  check(!told.empty() && !told.at(0).empty());

  std::ofstream(file) << "side,wing,who\nx,a,0\ny,a,1\nx,a,2\ny,b,2\nx,b,3\ny,b,4\n";
  for (const char* columns : {"who,wing", "3,2"}) {
    const auto loaded = pcma::read_cover(file, {.cover_columns = columns});
    check(pcma::match_labels(graph, loaded.cover) == wings());
  }
}

void use_hierarchies(const Context& context) {
  const Communities both = without_evidence(wings());
  const Parents parents{{0}, {0, 1}};
  const Level level{.communities = both, .parents = parents};
  check(level == Level{both, parents} && level != Level{});
  is<Communities>(level.communities, both);
  is<Parents>(level.parents, parents);

  const Hierarchy own{.levels = {level, level}, .chosen = 2};
  check(own == Hierarchy{{level, level}, 2} && own != Hierarchy{} && Hierarchy{}.chosen == 0);
  is<std::vector<Level>>(own.levels, {level, level});
  is<U32>(own.chosen, 2);

  for (const Detection& d : {Detection{.communities = both,
                                       .backend = "a",
                                       .backend_reason = "b",
                                       .stages = {},
                                       .notes = {"c"},
                                       .threads = 3,
                                       .hierarchy = own},
                             Detection{both, "a", "b", {}, {"c"}, 3, own}}) {
    is<unsigned>(d.threads, 3);
    is<Hierarchy>(d.hierarchy, own);
  }

  // The second wing has most of its members in both coarser communities.
  const Communities coarser = without_evidence({{0, 1, 2, 3}, {3, 4, 5}});
  const auto made = typed<Hierarchy>(make_hierarchy({both, coarser}, 1));
  check(made == Hierarchy{{level, Level{coarser, Parents{{}, {}}}}, 1});
  check(made == make_hierarchy({both, coarser}, 1, context));
  fails(Fault::usage, [&] { return make_hierarchy({both, coarser}, 3); });
}

void use_results(const Path& folder, const Context& context) {
  const Graph graph = cliques();
  const Options options = paper();
  const Detection found = pcma::detect(graph, options, context);
  const auto holds = [&](const pcma::LabelledCover& cover, VertexId size) {
    return in_any_order(pcma::match_labels(graph, cover)) == in_any_order(runs(size));
  };

  const Path json = folder / "result.json";
  write_result(json, graph, found.communities, options);
  check(has(text_of(json), "\"details\"") && holds(pcma::read_cover(json).cover, 16));
  write_result(json, graph, without_evidence(runs(32)), options, context);
  const auto single = typed<LoadedLevels>(read_levels(json));
  check(single.levels.size() == 1 && single.chosen == 1 && holds(single.levels.at(0), 32));

  const Hierarchy hierarchy = three_levels();
  const Path table = folder / "table";
  write_hierarchy(json, graph, hierarchy, Options{});
  write_hierarchy(table, graph, hierarchy, Options{}, WriteOptions{"table"});
  write_hierarchy(folder / "json", graph, hierarchy, Options{}, WriteOptions{"json"}, context);
  for (const LoadedLevels& loaded : {read_levels(json), read_levels(table, ReadOptions{"table"}),
                                     read_levels(folder / "json", ReadOptions{}, context)}) {
    check(loaded.levels.size() == 3 && holds(loaded.levels.at(0), 16));
    check(holds(loaded.levels.at(1), 32) && holds(loaded.levels.at(2), 64));
  }
  check(read_levels(json).chosen == 2 && holds(pcma::read_cover(json).cover, 32));

  write_report(json, graph, found, Request{"my cliques", "paper-benchmark", options});
  check(has(text_of(json), "\"pcma-report\"") && has(text_of(json), "\"my cliques\""));

  const Path page = folder / "page.html";
  typed<Strings>(write_page(page, "First title", graph, runs(16)));
  check(has(text_of(page), "First title"));
  write_page(page, "Second title", graph, runs(16), context);
  check(has(text_of(page), "Second title"));
  typed<Strings>(write_hierarchy_page(page, "Third title", graph, hierarchy));
  check(has(text_of(page), "Third title"));
  write_hierarchy_page(page, "Fourth title", graph, hierarchy, context);
  check(has(text_of(page), "Fourth title"));

  check(!typed<std::string>(summarise(graph)).empty());
  check(!typed<std::string>(summarise(graph, runs(16))).empty());
  check(!typed<std::string>(summarise(graph, found)).empty());

  const Path absent = folder / "absent" / "file.json";
  fails(Fault::input, [&] { return read_levels(absent); });
  fails(Fault::output, [&] { write_result(absent, graph, found.communities, options); });
  fails(Fault::output, [&] { write_hierarchy(absent, graph, hierarchy, options); });
  fails(Fault::output, [&] { write_report(absent, graph, found, Request{"a"}); });
  fails(Fault::output, [&] { return write_page(absent, "a", graph, runs(16)); });
}

void use_detect(const Context& context) {
  const Graph graph = cliques();
  const auto merged = pcma::merge(pcma::find_partials(graph, paper().ego, context));
  const auto whole = typed<Communities>(unsifted(merged));
  check(whole.members == merged.members && whole == unsifted(merged, context));
  check(whole.partial_counts.at(0) == 16 && whole.scores[0][0] == 15);

  const Detection all = pcma::detect(graph, Options{.all_levels = true}, context);
  check(all.threads == 1 && are_cliques(all.communities));
  check(all.hierarchy.levels.at(all.hierarchy.chosen - 1).communities == all.communities);
  for (const Level& level : all.hierarchy.levels)
    check(level.parents.size() == level.communities.size());

  const Detection finest = pcma::detect(graph, Options{.refine = {.level = 1}}, context);
  check(finest.hierarchy.chosen == 1 && are_cliques(finest.communities));
  check(are_cliques(pcma::detect(graph, Options{.refine = {.communities = 8}}).communities));
  check(are_cliques(pcma::refine(graph, whole, {.level = 1})));
  check(are_cliques(pcma::refine(graph, whole, {.communities = 8})));
  check(are_cliques(pcma::detect(cliques(true)).communities));

  fails(Fault::usage, [&] { return pcma::detect(graph, Options{.refine = {.level = 1000}}); });
  fails(Fault::usage, [&] { return pcma::detect(cliques(true), paper()); });
}

void use_shares(const Path& folder, const Context& context) {
  for (const Share& share : {Share{.index = 1, .count = 2}, Share{1, 2}}) {
    is<std::size_t>(share.index, 1);
    is<std::size_t>(share.count, 2);
  }
  check(Share{}.index == 0 && Share{}.count == 1);
  for (const FilledShare& filled :
       {FilledShare{.pieces = 1, .all_pieces = 2, .backend = "a", .notes = {"b"}},
        FilledShare{1, 2, "a", {"b"}}}) {
    is<std::size_t>(filled.pieces, 1);
    is<std::size_t>(filled.all_pieces, 2);
    is<std::string>(filled.backend, "a");
    is<Strings>(filled.notes, {"b"});
  }

  const Graph graph = cliques();
  Context saving = context;
  saving.checkpoint = folder / "shares";
  const auto first = typed<FilledShare>(fill_checkpoint(graph, paper().ego, {0, 2}, saving));
  const FilledShare second = fill_checkpoint(graph, paper().ego, {1, 2}, saving);
  check(first.pieces != 0 && first.pieces + second.pieces == first.all_pieces);
  check(!first.backend.empty() && std::filesystem::exists(saving.checkpoint / "checkpoint.json"));
  check(are_cliques(pcma::detect(graph, paper(), saving).communities));
}

void use_cluster(const Context& context) {
  std::optional<Cluster> cluster;
  try {
    cluster.emplace();
  } catch (const Error& error) {
    return check(error.fault() == Fault::device);  // The build has no MPI.
  }
  const Cluster& fixed = *cluster;
  is<std::size_t>(fixed.rank(), 0);
  check(typed<unsigned>(fixed.threads()) >= 1);
  check(typed<bool>(fixed.allows_threads()) || fixed.threads() == 1);
  check(are_cliques(typed<Detection>(cluster->detect(cliques(), paper(), context)).communities));
  if (fixed.rank() != 0) cluster->abort(1);  // It is only linked, since it ends the program.
}

void use_devices(const Path& folder, const Context& context) {
  check_device("cpu");
  check_device(std::string("auto"));
  fails(Fault::usage, [] { check_device("no such device"); });
  fails(Fault::device, [] { check_device("cuda:9998,9999"); });

  for (const Finding& finding :
       {Finding{.subject = "a", .detail = "b", .passed = true}, Finding{"a", "b", true}}) {
    is<std::string>(finding.subject, "a");
    is<std::string>(finding.detail, "b");
    is<std::optional<bool>>(finding.passed, true);
  }
  check(!Finding{"a", "b"}.passed.has_value());

  int passed = 0;
  const std::function<void(const Finding&)> take = [&](const Finding& finding) {
    check(!finding.subject.empty() && finding.passed.value_or(true));
    if (finding.passed.has_value()) ++passed;
  };
  examine_devices(take);
  examine_devices(take, context);
  check(passed >= 2);

  passed = 0;
  write_device_report(folder / "doctor.json", take, context);
  check(passed >= 1 && has(text_of(folder / "doctor.json"), "\"pcma-doctor\""));
  fails(Fault::output, [&] { write_device_report(folder / "absent" / "doctor.json", take); });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "give a scratch folder\n";
    return 2;
  }
  // GPUs are hidden, since checking one takes long.
  setenv("CUDA_VISIBLE_DEVICES", "", 1);
  try {
    std::filesystem::create_directories(argv[1]);
    const Path folder = argv[1];
    const Context context{.threads = 1, .device = "cpu"};
    use_spelling();
    use_options();
    use_parameter_names();
    use_parameter_ranges();
    use_arcs(context);
    use_covers(context);
    use_layout_structs();
    use_layouts(context);
    use_file_structs();
    use_files(folder);
    use_hierarchies(context);
    use_results(folder, context);
    use_detect(context);
    use_shares(folder, context);
    use_devices(folder, context);
    use_cluster(context);
  } catch (const std::exception& error) {
    std::cerr << "unexpected exception: " << error.what() << '\n';
    return 1;
  }
  return failures == 0 ? 0 : 1;
}
