#include "formats/result_json.hpp"

#include "core/fail.hpp"
#include "graph/cover.hpp"
#include "graph/labels.hpp"
#include "io/json.hpp"
#include "io/output.hpp"

namespace pcma {
namespace {

constexpr std::string_view kFormat = "pcma-result";
constexpr int kVersion = 1;

double coverage_of(const Graph& graph, const Cover& cover) {
  const auto memberships = count_memberships(cover, graph.vertex_count());
  const auto covered = static_cast<double>(memberships.size() - std::ranges::count(memberships, 0));
  return covered / std::max<double>(1, memberships.size());
}

Json header(const Graph& graph, const Cover& cover, const Json& parameters) {
  Json header = {{"format", kFormat},
                 {"version", kVersion},
                 {"algorithm", "pcma"},
                 {"params", parameters},
                 {"overlap", true},
                 {"coverage", coverage_of(graph, cover)},
                 {"vertices", graph.vertex_count()},
                 {"edges", graph.edge_count()}};
  if (graph.is_weighted()) header["weighted"] = true;
  return header;
}

Json details(const Communities& communities, std::size_t index, const CommunityEdges& edges) {
  const std::uint32_t partials = communities.partial_counts[index];
  Json scores = Json::array();
  Json ratios = Json::array();
  for (const std::uint32_t score : communities.scores[index]) {
    scores.push_back(score);
    ratios.push_back(static_cast<double>(score) / std::max(partials, 1U));
  }
  Json belonging = Json::array();
  for (const double share : communities.belonging[index])
    belonging.push_back(std::round(share * 1e6) / 1e6);
  return {{"size", scores.size()},       {"credibility", communities.credibility[index]},
          {"partials", partials},        {"cohesion", communities.cohesion[index]},
          {"density", edges.density},    {"inner_edges", edges.inner},
          {"outer_edges", edges.outer},  {"belonging", std::move(belonging)},
          {"scores", std::move(scores)}, {"score_ratios", std::move(ratios)}};
}

// Written an item a line, so that the whole never has to be in memory.
void write_array(Output& output, std::string_view key, std::size_t count,
                 const std::function<Json(std::size_t)>& item_at, const Context& context) {
  output.write(fmt::format(",\n\"{}\":[", key));
  output.write_each(context, count, [&](std::size_t i, std::string& text) {
    text.append(i == 0 ? "\n" : ",\n").append(to_text(item_at(i)));
  });
  output.write("\n]");
}

/// Writes `object` without its closing brace, and then `cover`.
void open_with_cover(Output& output, const Json& object, const Graph& graph, const Cover& cover,
                     const Context& context) {
  std::string opening = to_text(object);
  opening.pop_back();
  output.write(opening);
  const auto labels_of = [&](std::size_t i) {
    Json labels = Json::array();
    for (const VertexId member : cover[i]) labels.push_back(graph.label(member));
    return labels;
  };
  write_array(output, "communities", cover.size(), labels_of, context);
}

void open_with_details(Output& output, const Json& object, const Graph& graph,
                       const Communities& communities, const Context& context) {
  const auto edges = count_edges(graph, communities.members, context);
  const auto weights = graph.is_weighted() ? weigh_edges(graph, communities.members, context)
                                           : std::vector<CommunityWeights>();
  open_with_cover(output, object, graph, communities.members, context);
  const auto details_of = [&](std::size_t i) {
    Json own = details(communities, i, edges[i]);
    if (!weights.empty())
      own.update({{"inner_weight", weights[i].inner}, {"outer_weight", weights[i].outer}});
    return own;
  };
  write_array(output, "details", communities.size(), details_of, context);
}

LabelledCover cover_in(const Json& object) {
  LabelTable labels;
  LabelledCover cover;
  for (const Json& community : object.at("communities").get_ref<const Json::array_t&>()) {
    std::vector<VertexId> members;
    for (const Json& label : community.get_ref<const Json::array_t&>()) {
      members.push_back(
          labels.add(label.is_number_integer() ? label.dump() : label.get<std::string>()));
    }
    add_community(members, cover.members);
  }
  cover.labels = labels.strings();
  return cover;
}

}  // namespace

void write_result_json(Output& output, const Graph& graph, const Communities& communities,
                       const Json& parameters, const Context& context) {
  open_with_details(output, header(graph, communities.members, parameters), graph, communities,
                    context);
  output.write("}\n");
}

void write_hierarchy_json(Output& output, const Graph& graph, const Hierarchy& hierarchy,
                          const Json& parameters, const Context& context) {
  const Communities none;
  const Communities& chosen =
      hierarchy.levels.empty() ? none : hierarchy.levels[hierarchy.chosen - 1].communities;
  Json opening = header(graph, chosen.members, parameters);
  opening["level"] = hierarchy.chosen;
  open_with_details(output, opening, graph, chosen, context);
  output.write(",\n\"levels\":[");
  for (std::size_t i = 0; i < hierarchy.levels.size(); ++i) {
    const Level& level = hierarchy.levels[i];
    output.write(i == 0 ? "\n" : ",\n");
    open_with_details(
        output, {{"level", i + 1}, {"coverage", coverage_of(graph, level.communities.members)}},
        graph, level.communities, context);
    const auto parents_of = [&](std::size_t c) {
      return Json(std::vector(level.parents[c].begin(), level.parents[c].end()));
    };
    write_array(output, "parents", level.parents.size(), parents_of, context);
    output.write("}");
  }
  output.write("\n]}\n");
}

void write_cover_json(Output& output, const Graph& graph, const Cover& cover,
                      const Context& context) {
  open_with_cover(output, header(graph, cover, Json::object()), graph, cover, context);
  output.write("}\n");
}

LoadedLevels read_result_json(TextReader& text) {
  std::string all;
  while (const auto line = text.next_line()) all.append(*line).push_back('\n');
  const auto keep = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > kMaxNesting)
      fail(Fault::input, "{}: nests deeper than {}, which is the limit", text.name(), kMaxNesting);
    return event != Json::parse_event_t::key || (value != "details" && value != "parents");
  };
  try {
    const Json result = Json::parse(all, keep);
    const bool is_own = result.value("format", "") == kFormat;
    if (is_own && result.at("version").get<std::int64_t>() > kVersion) {
      fail(Fault::input, "{}: written by a newer pcma (result version {}); upgrade to read it",
           text.name(), to_text(result.at("version")));
    }
    if (!is_own || !result.contains("levels") || result.at("levels").empty())
      return {{cover_in(result)}};
    LoadedLevels loaded;
    for (const Json& level : result.at("levels").get_ref<const Json::array_t&>())
      loaded.levels.push_back(cover_in(level));
    const auto chosen = result.at("level").get<std::uint64_t>();
    if (chosen == 0 || chosen > loaded.levels.size())
      fail(Fault::input, "{}: its level is {}, and it has {}", text.name(),
           to_text(result.at("level")), loaded.levels.size());
    loaded.chosen = chosen;
    return loaded;
  } catch (const Json::exception& error) {
    fail(Fault::input, "{}: not a JSON result: {}", text.name(), error.what());
  }
}

}  // namespace pcma
