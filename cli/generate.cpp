#include "commands.hpp"
#include "pcma/pcma.hpp"

namespace pcma::cli {
namespace {

template <class Model, Benchmark (*kGenerate)(const Model&, const Context&)>
class GenerateCommand {
 public:
  void declare(Flags& flags) {
    flags.text("-o,--output", "GRAPH", output_, "Where the graph goes (default: standard output)");
    flags.text("--truth", "COVER", truth_, "Where its communities go");
    console_.declare(flags);
    flags.section("Parameters");
    parameters_.declare(flags);
  }

  void run() {
    const Model model = parameters_.applied_to({});
    check_outputs({output_, truth_});
    const Context context = console_.context();
    const auto [graph, truth] = kGenerate(model, context);
    console_.note(write_graph(output_, graph, {}, context));
    if (!truth_.empty()) write_cover(truth_, graph, truth, {}, context);
    console_.say(summarise(graph));
    console_.say(summarise(graph, truth));
  }

 private:
  std::string output_ = "-";
  std::string truth_;
  ParameterFlags<Model> parameters_;
  Console console_;
};

}  // namespace

void add_generate(Flags& root) {
  Flags models = root.subcommand("generate", "Make a benchmark graph with known communities");
  add_command<GenerateCommand<PlantedOptions, generate_planted>>(
      models, "planted", "The paper's simple benchmark: random communities over a random graph");
  add_command<GenerateCommand<LfrOptions, generate_lfr>>(
      models, "lfr", "Lancichinetti and Fortunato's benchmark: power-law degrees and sizes");
}

}  // namespace pcma::cli
