#include "covers/result_json.hpp"

#include "graph/cover.hpp"
#include "io/json.hpp"
#include "io/output.hpp"

namespace pcma {
namespace {

double rounded(double value) { return std::round(value * 1e6) / 1e6; }

double coverage_of(const Graph& graph, const Cover& cover) {
  const auto memberships = count_memberships(cover, graph.vertex_count());
  const auto covered = static_cast<double>(memberships.size() - std::ranges::count(memberships, 0));
  return covered / std::max<double>(1, memberships.size());
}

Json header(const Graph& graph, const Cover& cover, const Json& parameters) {
  Json header = {{"format", kResultFormat},
                 {"version", kResultVersion},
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
  for (const double share : communities.belonging[index]) belonging.push_back(rounded(share));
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

void open_with_details(Output& output, Json object, const Graph& graph,
                       const Communities& communities, const Context& context) {
  if (const auto& support = communities.support)
    object.update(
        {{"evidence", rounded(support->evidence)}, {"stability", rounded(support->stability)}});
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

}  // namespace pcma
