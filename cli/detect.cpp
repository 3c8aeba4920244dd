#include <fmt/format.h>

#include "commands.hpp"
#include "detect/choose_backend.hpp"
#include "detect/parameters.hpp"
#include "formats/result_json.hpp"
#include "formats/write_cover.hpp"
#include "io/output.hpp"
#include "pcma/pcma.hpp"
#include "reading.hpp"
#include "summary.hpp"

namespace pcma::cli {
namespace {

class DetectCommand {
 public:
  void declare(Flags& flags) {
    flags.argument("GRAPH", graph_path_, "A graph in any format; - is standard input");
    flags.text("-o,--output", "OUT", output_,
               "Where the communities go (default: standard output)");
    flags.text("--format", "NAME", format_,
               "lines, named, memberships, table, graphml, or json with the evidence; auto goes by "
               "the name of OUT");
    flags.text("--report", "RUN.json", report_, "Record the parameters, times and peak memory");
    flags.text("--preset", "NAME", preset_,
               fmt::format("One of {}", fmt::join(kPresetNames, ", ")));
    flags.text("--device", "NAME", device_, "auto, cpu, cuda or cuda:N,...");
    flags.size("--gpu-memory", gpu_memory_,
               "Most memory to use on each GPU (default: 80% of what is free)");
    console_.declare(flags);
    reading_.declare_graph(flags);
    flags.section("Parameters, which override the preset");
    parameters_.declare(flags);
  }

  void run() {
    const Options options = parameters_.applied_to(preset(preset_));
    const std::string format(cover_output_format(output_, format_));
    check_outputs({output_, report_}, {graph_path_});
    Context context = console_.context();
    context.device = device_;
    context.gpu_memory = gpu_memory_;
    check_device(device_);

    Stopwatch stopwatch;
    const auto [graph, notes] = reading_.graph(graph_path_);
    const StageTime reading{"read", stopwatch.lap()};
    console_.say(describe(graph));

    Detection detection = detect(graph, options, context);
    stopwatch.lap();
    if (format == "json") {
      Output output(output_);
      write_result_json(output, graph, detection.communities, options, context);
      output.commit();
    } else {
      write_cover(output_, graph, detection.communities.members, {format}, context);
    }
    detection.stages.insert(detection.stages.begin(), reading);
    detection.stages.push_back({"write", stopwatch.lap()});

    const Run run{graph_path_, graph, preset_, options, worker_count(context), detection};
    console_.say(summary(run));
    console_.note(detection.notes);
    detection.notes.insert(detection.notes.begin(), notes.begin(), notes.end());
    if (!report_.empty()) write_file(report_, report_json(run));
  }

 private:
  std::string graph_path_;
  std::string output_ = "-";
  std::string format_ = "auto";
  std::string report_;
  std::string preset_{kPresetNames.front()};
  std::string device_ = "auto";
  std::uint64_t gpu_memory_ = 0;
  ParameterFlags<Options> parameters_;
  Console console_;
  Reading reading_{console_};
};

}  // namespace

void add_detect(Flags& root) {
  add_command<DetectCommand>(root, "detect", "Find the communities of a graph");
}

}  // namespace pcma::cli
