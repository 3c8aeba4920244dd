#include "answer_json.hpp"
#include "commands.hpp"
#include "pcma/pcma.hpp"
#include "reading.hpp"

namespace pcma::cli {
namespace {

class ScoreCommand {
 public:
  void declare(Flags& flags) {
    flags.argument("FOUND", found_, "A cover in any format");
    flags.argument("TRUTH", truth_, "The cover to compare it with");
    flags.number("--vertices", options_.vertex_count,
                 "The size of the universe (default: the vertices of either cover)");
    flags.toggle("--json", json_, "Answer in JSON");
    console_.declare(flags);
    reading_.declare_cover(flags);
  }

  void run() {
    check_outputs({}, {found_, truth_});
    const LabelledCover found = reading_.cover(found_, 0);
    const Scores scores = score(found, reading_.cover(truth_, 1), options_, console_.context());
    const Json answer = {{"nmi_lfk", scores.nmi_lfk},
                         {"nmi_max", scores.nmi_max},
                         {"omega", scores.omega},
                         {"f1", scores.f1}};
    std::string lines;
    for (const auto& [key, value] : answer.items()) {
      lines += fmt::format("{:<8} {:.6f}\n", key, value.get<double>());
    }
    console_.answer(json_ ? answer.dump() + '\n' : lines);
  }

 private:
  std::string found_;
  std::string truth_;
  ScoreOptions options_;
  bool json_ = false;
  Console console_;
  Reading reading_{console_};
};

}  // namespace

void add_score(Flags& root) { add_command<ScoreCommand>(root, "score", "Compare two covers"); }

}  // namespace pcma::cli
