#include "summary.hpp"

#include <algorithm>
#include <fstream>

#include "core/text.hpp"
#include "detect/parameters.hpp"
#include "graph/cover.hpp"
#include "io/json.hpp"
#include "pcma/pcma.hpp"

namespace pcma::cli {
namespace {

// `getrusage` would count the peak of whatever process started this one.
std::uint64_t peak_memory_bytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  std::uint64_t kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024;
}

double total_seconds(const Detection& detection) {
  double total = 0;
  for (const StageTime& stage : detection.stages) total += stage.seconds;
  return total;
}

}  // namespace

std::string describe(const Graph& graph) {
  return fmt::format("graph        {}, {}", counted(graph.vertex_count(), "vertex", "vertices"),
                     counted(graph.edge_count(), "edge"));
}

std::string describe(const Cover& cover, std::size_t vertex_count) {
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

std::string summary(const Run& run) {
  std::string stages;
  for (const auto& [stage, seconds] : run.detection.stages) {
    stages += fmt::format("{}{} {:.2f}", stages.empty() ? "" : ", ", stage, seconds);
  }
  const std::string& reason = run.detection.backend_reason;
  return fmt::format("{}\nran on       {}, {}{}\ntime         {:.2f} s: {}",
                     describe(run.detection.communities.members, run.graph.vertex_count()),
                     run.detection.backend, counted(run.threads, "thread"),
                     reason.empty() ? "" : "; " + reason, total_seconds(run.detection), stages);
}

std::string report_json(const Run& run) {
  Json stages = Json::object();
  for (const auto& [stage, seconds] : run.detection.stages) stages[stage] = seconds;
  const Json report = {{"format", "pcma-report"},
                       {"version", 1},
                       {"pcma_version", version()},
                       {"graph", run.graph_path},
                       {"vertices", run.graph.vertex_count()},
                       {"edges", run.graph.edge_count()},
                       {"communities", run.detection.communities.size()},
                       {"preset", run.preset},
                       {"seed", run.options.ego.seed},
                       {"parameters", parameters_json(run.options)},
                       {"backend", run.detection.backend},
                       {"backend_reason", run.detection.backend_reason},
                       {"threads", run.threads},
                       {"seconds", total_seconds(run.detection)},
                       {"stage_seconds", stages},
                       {"peak_memory_bytes", peak_memory_bytes()},
                       {"notes", run.detection.notes}};
  return to_text(report, 2) + '\n';
}

}  // namespace pcma::cli
