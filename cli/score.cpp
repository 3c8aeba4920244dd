#include <unordered_set>

#include "answer_json.hpp"
#include "commands.hpp"
#include "pcma/pcma.hpp"
#include "reading.hpp"

namespace pcma::cli {
namespace {

std::string level_table(const Json& scores, const LoadedLevels& found) {
  std::string lines = "\nlevel  communities";
  for (const auto& measure : scores.front().items()) lines += fmt::format("{:>10}", measure.key());
  for (std::size_t i = 0; i < scores.size(); ++i) {
    lines += fmt::format("\n{:5}{:13}", i + 1, found.levels[i].members.size());
    for (const Json& value : scores[i]) lines += fmt::format("{:10.6f}", value.get<double>());
    if (i + 1 == found.chosen) lines += "  (above)";
  }
  return lines + '\n';
}

/// Covers of one graph share most labels of the smaller, unless a file was misread or renumbered.
std::vector<std::string> warn_of_labels(const LabelledCover& found, const LabelledCover& truth) {
  const std::unordered_set<std::string_view> known(found.labels.begin(), found.labels.end());
  const std::size_t shared =
      std::ranges::count_if(truth.labels, [&](const auto& label) { return known.contains(label); });
  if (2 * shared >= std::min(found.labels.size(), truth.labels.size())) return {};
  return {fmt::format(
      "the covers share few labels: {} of their {} and {}. One has {:?} and the other {:?}; check "
      "that they name the vertices alike",
      shared, found.labels.size(), truth.labels.size(), found.labels.front(),
      truth.labels.front())};
}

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
    const LoadedLevels found = reading_.levels(found_, 0);
    const LabelledCover truth = reading_.cover(truth_, 1);
    console_.note(warn_of_labels(found.levels[found.chosen - 1], truth));
    Json levels = Json::array();
    for (const LabelledCover& level : found.levels) {
      const Scores scores = score(level, truth, options_, console_.context());
      levels.push_back({{"nmi_lfk", scores.nmi_lfk},
                        {"nmi_max", scores.nmi_max},
                        {"omega", scores.omega},
                        {"f1", scores.f1}});
    }
    Json answer = levels[found.chosen - 1];
    std::string lines;
    for (const auto& [key, value] : answer.items()) {
      lines += fmt::format("{:<8} {:.6f}\n", key, value.get<double>());
    }
    if (levels.size() > 1) {
      lines += level_table(levels, found);
      answer.update({{"level", found.chosen}, {"levels", levels}});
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
