#include "io/result_json.hpp"

#include "core/fail.hpp"
#include "detect/parameters.hpp"
#include "graph/cover.hpp"
#include "io/json.hpp"
#include "io/output.hpp"

namespace pcma {
namespace {

constexpr std::string_view kFormat = "pcma-result";
constexpr int kVersion = 1;

Json header(const Graph& graph, const Cover& cover, const Options& options) {
  const auto memberships = count_memberships(cover, graph.vertex_count());
  const auto covered = static_cast<double>(memberships.size() - std::ranges::count(memberships, 0));
  return {{"format", kFormat},
          {"version", kVersion},
          {"algorithm", "pcma"},
          {"params", parameters_json(options)},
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

}  // namespace

// Written a community a line, so that the whole never has to be in memory.
void write_result_json(const std::filesystem::path& path, const Graph& graph,
                       const Communities& communities, const Options& options,
                       const Context& context) {
  const auto edges = count_edges(graph, communities.members, context);
  Output output(path);
  const auto write_array = [&](std::string_view key, const auto& item_at) {
    output.write(fmt::format(",\n\"{}\":[", key));
    output.write_each(context, communities.size(), [&](std::size_t i, std::string& text) {
      text.append(i == 0 ? "\n" : ",\n").append(to_text(item_at(i)));
    });
    output.write("\n]");
  };

  std::string opening = to_text(header(graph, communities.members, options));
  opening.pop_back();
  output.write(opening);
  write_array("communities", [&](std::size_t i) {
    Json labels = Json::array();
    for (const VertexId member : communities.members[i]) labels.push_back(graph.label(member));
    return labels;
  });
  write_array("details", [&](std::size_t i) { return details(communities, i, edges[i]); });
  output.write("}\n");
  output.commit();
}

Cover read_result_json(Input& input, LabelTable& labels) {
  std::string_view text;
  for (std::size_t size = 1 << 16; (text = input.bytes().peek(size)).size() == size;) size *= 2;
  Cover cover;
  try {
    const Json result = Json::parse(text);
    if (result.value("format", "") == kFormat && result.at("version").get<int>() > kVersion) {
      fail(Fault::input, "{}: written by a newer pcma (result version {}); upgrade to read it",
           input.name(), result.at("version").get<int>());
    }
    for (const Json& community : result.at("communities").get_ref<const Json::array_t&>()) {
      std::vector<VertexId> members;
      for (const Json& label : community.get_ref<const Json::array_t&>()) {
        members.push_back(labels.add(label.get<std::string>()));
      }
      add_community(members, cover);
    }
  } catch (const Json::exception& error) {
    fail(Fault::input, "{}: not a JSON result: {}", input.name(), error.what());
  }
  return cover;
}

}  // namespace pcma
