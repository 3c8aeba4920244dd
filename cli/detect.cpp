#include <fmt/format.h>

#include "cluster.hpp"
#include "commands.hpp"
#include "core/memory.hpp"
#include "detect/choose_backend.hpp"
#include "detect/parameters.hpp"
#include "ego/partials.hpp"
#include "formats/result_json.hpp"
#include "formats/write_cover.hpp"
#include "io/output.hpp"
#include "mpi/cluster.hpp"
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
    flags.size("--memory", memory_, "Stay under this much memory, or say early how much is needed");
    flags.text("--checkpoint", "DIR", checkpoint_,
               "Keep Step 1's result here, and reuse what is there");
    flags.text("--shard", "I/N", shard_, "Only fill the Ith of N shares of --checkpoint");
    flags.toggle("--mpi", uses_mpi_, "Spread the work over the ranks that mpirun started");
    console_.declare(flags);
    reading_.declare_graph(flags);
    flags.section("Parameters, which override the preset");
    parameters_.declare(flags);
  }

  void run() {
    const Options options = parameters_.applied_to(preset(preset_));
    Context context = console_.context();
    context.device = device_;
    context.gpu_memory = gpu_memory_;
    context.memory = memory_;
    context.checkpoint = checkpoint_;
    check_device(device_);
    if (!shard_.empty()) return fill_shard(options.ego, context);
    if (!uses_mpi_) return detect_and_write(options, nullptr, context);

    if (graph_path_ == "-")
      fail(Fault::usage, "--mpi needs a file that every rank can read, not standard input");
    run_on_ranks([&](Ranks& ranks) {
      context.threads = threads_for_rank(ranks, context);
      if (ranks.in_run().index == 0) return detect_and_write(options, &ranks, context);
      context.on_progress = {};
      const Graph graph = read_graph(graph_path_, reading_.options(), context).graph;
      for (const std::string& note : detect(graph, options, ranks, context).notes) {
        console_.note({fmt::format("rank {}: {}", ranks.in_run().index, note)});
      }
    });
  }

 private:
  LoadedGraph load(const Context& context) {
    LoadedGraph loaded = read_graph(graph_path_, reading_.options(), context);
    console_.note(loaded.notes);
    console_.say(describe(loaded.graph));
    return_free_memory(context);
    return loaded;
  }

  void fill_shard(const EgoOptions& options, const Context& context) {
    const Share share = parse_shard(shard_);
    if (checkpoint_.empty()) fail(Fault::usage, "--shard needs a --checkpoint to fill");
    if (uses_mpi_ || output_ != "-" || !report_.empty()) {
      fail(Fault::usage, "--shard only fills the checkpoint, so it takes no --mpi, -o or --report");
    }
    const Graph graph = load(context).graph;
    const Context finding = during(context, kEgoStage);
    const auto backend = choose_backend(graph.edge_count(), finding).backend;
    EgoPieces pieces(view_egos(graph, options, finding), options, *backend, finding);
    std::size_t done = 0;
    pieces.solve(share, context,
                 [&](std::size_t /*i*/, const PartialCommunities& /*piece*/) { ++done; });
    console_.say(fmt::format("checkpoint   this shard's {} of {}, on {}", done,
                             counted(pieces.size(), "piece"), backend->name()));
    console_.note(pieces.notes());
  }

  void detect_and_write(const Options& options, Ranks* ranks, const Context& context) {
    const std::string format(cover_output_format(output_, format_));
    check_outputs({output_, report_}, {graph_path_});
    Stopwatch stopwatch;
    const auto [graph, notes] = load(context);
    const StageTime reading{"read", stopwatch.lap()};

    Detection detection = ranks == nullptr ? detect(graph, options, context)
                                           : detect(graph, options, *ranks, context);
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
  std::string graph_path_;
  std::string output_ = "-";
  std::string format_ = "auto";
  std::string report_;
  std::string preset_{kPresetNames.front()};
  std::string device_ = "auto";
  std::uint64_t gpu_memory_ = 0;
  std::uint64_t memory_ = 0;
  std::string checkpoint_;
  std::string shard_;
  bool uses_mpi_ = false;
  ParameterFlags<Options> parameters_;
  Console console_;
  Reading reading_{console_};
};

}  // namespace

void add_detect(Flags& root) {
  add_command<DetectCommand>(root, "detect", "Find the communities of a graph");
}

}  // namespace pcma::cli
