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

Json header(const Graph& graph, const Cover& cover, const Json& parameters) {
  const auto memberships = count_memberships(cover, graph.vertex_count());
  const auto covered = static_cast<double>(memberships.size() - std::ranges::count(memberships, 0));
  return {{"format", kFormat},
          {"version", kVersion},
          {"algorithm", "pcma"},
          {"params", parameters},
          {"overlap", true},
          {"coverage", covered / std::max<double>(1, memberships.size())},
          {"vertices", graph.vertex_count()},
          {"edges", graph.edge_count()}};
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

void open_with_cover(Output& output, const Graph& graph, const Cover& cover, const Json& parameters,
                     const Context& context) {
  std::string opening = to_text(header(graph, cover, parameters));
  opening.pop_back();
  output.write(opening);
  const auto labels_of = [&](std::size_t i) {
    Json labels = Json::array();
    for (const VertexId member : cover[i]) labels.push_back(graph.label(member));
    return labels;
  };
  write_array(output, "communities", cover.size(), labels_of, context);
}

}  // namespace

void write_result_json(Output& output, const Graph& graph, const Communities& communities,
                       const Json& parameters, const Context& context) {
  const auto edges = count_edges(graph, communities.members, context);
  open_with_cover(output, graph, communities.members, parameters, context);
  write_array(
      output, "details", communities.size(),
      [&](std::size_t i) { return details(communities, i, edges[i]); }, context);
  output.write("}\n");
}

void write_cover_json(Output& output, const Graph& graph, const Cover& cover,
                      const Context& context) {
  open_with_cover(output, graph, cover, Json::object(), context);
  output.write("}\n");
}

LabelledCover read_result_json(TextReader& text) {
  std::string all;
  while (const auto line = text.next_line()) all.append(*line).push_back('\n');
  const auto keep = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > kMaxNesting)
      fail(Fault::input, "{}: nests deeper than {}, which is the limit", text.name(), kMaxNesting);
    return event != Json::parse_event_t::key || value != "details";
  };
  LabelTable labels;
  LabelledCover cover;
  try {
    const Json result = Json::parse(all, keep);
    if (result.value("format", "") == kFormat &&
        result.at("version").get<std::int64_t>() > kVersion) {
      fail(Fault::input, "{}: written by a newer pcma (result version {}); upgrade to read it",
           text.name(), to_text(result.at("version")));
    }
    for (const Json& community : result.at("communities").get_ref<const Json::array_t&>()) {
      std::vector<VertexId> members;
      for (const Json& label : community.get_ref<const Json::array_t&>()) {
        members.push_back(
            labels.add(label.is_number_integer() ? label.dump() : label.get<std::string>()));
      }
      add_community(members, cover.members);
    }
  } catch (const Json::exception& error) {
    fail(Fault::input, "{}: not a JSON result: {}", text.name(), error.what());
  }
  cover.labels = labels.strings();
  return cover;
}

}  // namespace pcma
