#include "pcma/results.hpp"

#include <algorithm>

#include "core/memory.hpp"
#include "core/text.hpp"
#include "formats/result_json.hpp"
#include "graph/cover.hpp"
#include "pcma/pcma.hpp"
#include "select/select.hpp"

namespace pcma {
namespace {

double total_seconds(const Detection& detection) {
  double total = 0;
  for (const StageTime& stage : detection.stages) total += stage.seconds;
  return total;
}

}  // namespace

std::string summarise(const Graph& graph) {
  return fmt::format("graph        {}, {}", counted(graph.vertex_count(), "vertex", "vertices"),
                     counted(graph.edge_count(), "edge"));
}

std::string summarise(const Graph& graph, const Cover& cover) {
  const std::size_t vertex_count = graph.vertex_count();
  if (cover.values().empty()) return "communities  0";
  std::vector<std::size_t> sizes;
  for (const auto members : cover) sizes.push_back(members.size());
  std::ranges::sort(sizes);
  const auto memberships = count_memberships(cover, vertex_count);
  const auto covered = static_cast<double>(vertex_count - std::ranges::count(memberships, 0));
  return fmt::format(
      "communities  {}, of {} to {} members (median {})\n"
      "coverage     {:.1f}% of vertices, in {:.2f} communities each on average and {} at most",
      with_commas(sizes.size()), with_commas(sizes.front()), with_commas(sizes.back()),
      with_commas(sizes[sizes.size() / 2]), 100 * covered / vertex_count,
      static_cast<double>(cover.values().size()) / covered, std::ranges::max(memberships));
}

std::string summarise(const Graph& graph, const Detection& detection) {
  std::string stages;
  for (const auto& [stage, seconds] : detection.stages) {
    stages += fmt::format("{}{} {:.2f}", stages.empty() ? "" : ", ", stage, seconds);
  }
  const std::string& reason = detection.backend_reason;
  return fmt::format("{}\nran on       {}, {}{}\ntime         {:.2f} s: {}",
                     summarise(graph, detection.communities.members), detection.backend,
                     counted(detection.threads, "thread"), reason.empty() ? "" : "; " + reason,
                     total_seconds(detection), stages);
}

void write_report(const std::filesystem::path& path, const Graph& graph, const Detection& detection,
                  const Request& request) {
  Json stages = Json::object();
  for (const auto& [stage, seconds] : detection.stages) stages[stage] = seconds;
  const Json report = {{"format", "pcma-report"},
                       {"version", 1},
                       {"pcma_version", version()},
                       {"graph", request.graph_name},
                       {"vertices", graph.vertex_count()},
                       {"edges", graph.edge_count()},
                       {"communities", detection.communities.size()},
                       {"preset", request.preset},
                       {"seed", request.options.ego.seed},
                       {"parameters", parameters_json(request.options)},
                       {"backend", detection.backend},
                       {"backend_reason", detection.backend_reason},
                       {"threads", detection.threads},
                       {"seconds", total_seconds(detection)},
                       {"stage_seconds", stages},
                       {"peak_memory_bytes", peak_memory_bytes()},
                       {"notes", detection.notes}};
  write_file(path, to_text(report, 2) + '\n');
}

void write_result(const std::filesystem::path& path, const Graph& graph,
                  const Communities& communities, const Options& options, const Context& context) {
  const Context writing = during(context, "writing");
  check_communities(graph, communities, writing);
  if (!is_rated(communities)) {
    auto [credibility, belonging] = rate(graph, communities.members, writing);
    const Communities rated{communities.members,        communities.scores,
                            communities.partial_counts, communities.cohesion,
                            std::move(credibility),     std::move(belonging)};
    return write_result(path, graph, rated, options, context);
  }
  Output output(path);
  write_result_json(output, graph, communities, parameters_json(options), context);
  output.commit();
}

}  // namespace pcma
