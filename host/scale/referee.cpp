#include "scale/referee.hpp"

#include <cmath>

#include "core/group.hpp"
#include "core/search.hpp"
#include "core/tally.hpp"
#include "scale/evidence.hpp"

namespace pcma {
namespace {

/// Each community's best Jaccard index with one of the other cover.
struct Matches {
  std::vector<double> of_found;
  std::vector<double> of_rerun;
};

// A vertex that the rerun leaves out does not count. With fewer edges it lacks evidence, which
// says nothing about where the borders lie.
Matches match(const Cover& found, const Cover& rerun, const Ragged<std::uint32_t>& rerun_of) {
  Matches matches{std::vector<double>(found.size()), std::vector<double>(rerun.size())};
  Tally<std::size_t> shared;
  for (std::size_t c = 0; c < found.size(); ++c) {
    shared.reset(rerun.size());
    std::size_t size = 0;
    for (const VertexId member : found[c]) {
      size += rerun_of[member].empty() ? 0 : 1;
      for (const std::uint32_t other : rerun_of[member]) ++shared[other];
    }
    for (const auto [other, both] : shared.rows()) {
      const double jaccard =
          static_cast<double>(both) / static_cast<double>(size + rerun[other].size() - both);
      matches.of_found[c] = std::max(matches.of_found[c], jaccard);
      matches.of_rerun[other] = std::max(matches.of_rerun[other], jaccard);
    }
  }
  return matches;
}

/// Pools one candidate's runs in one part.
class VerdictSums {
 public:
  /// The part has `share` of the graph by which chance agreement is reckoned.
  explicit VerdictSums(double share = 1) : share_(share) {}

  void add(const TestSet::Part& part) {
    weight_ += part.weight();
    squared_weights_ += part.squared_weights;
  }

  void add(const Prediction& prediction, double share_of_part, double jaccard) {
    if (prediction.hits != 0) predictions_.push_back(prediction);
    // What two random sets of that size have, so that one giant community does not look stable.
    const double by_chance = share_ * share_of_part / (2 - share_ * share_of_part);
    ends_ += prediction.ends;
    agreement_ += prediction.ends * (jaccard - by_chance);
    most_agreement_ += prediction.ends * (1 - by_chance);
    log_count_ -= prediction.ends * std::log(share_of_part);
  }

  /// Each edge was held out `repeats` times.
  Verdict verdict(double repeats) const {
    if (ends_ == 0) return {};
    return {.evidence = mean_evidence(predictions_, weight_),
            .edges = weight_ * weight_ / squared_weights_ / repeats,
            .stability = most_agreement_ > 0 ? std::max(0.0, agreement_ / most_agreement_) : 0,
            .effective_count = std::exp(log_count_ / ends_)};
  }

 private:
  double share_;
  std::vector<Prediction> predictions_;
  double weight_ = 0;
  double squared_weights_ = 0;
  double ends_ = 0;
  double agreement_ = 0;
  double most_agreement_ = 0;
  double log_count_ = 0;
};

/// Adds one run of `candidate` to `sums_of(part)` for each part.
void enter_run(const Candidate& candidate, std::size_t run, const TestSet& test, auto sums_of,
               const Context& context) {
  const Cover& rerun = candidate.reruns[run];
  const auto rerun_of = transpose(context, rerun, test.degrees.size());
  const auto predictions = predict(rerun, rerun_of, test, context);
  const auto jaccards = match(candidate.found.members, rerun, rerun_of).of_rerun;
  for (std::uint32_t part = 0; part < test.sums.size(); ++part) sums_of(part).add(test.sums[part]);
  for (std::size_t c = 0; c < rerun.size(); ++c) {
    const Prediction& prediction = predictions[c];
    if (prediction.part == Parts::kNone) continue;
    const double share =
        std::min(1.0, static_cast<double>(rerun[c].size()) / test.sums[prediction.part].size);
    sums_of(prediction.part).add(prediction, share, jaccards[c]);
  }
}

}  // namespace

Referee::Referee(std::size_t vertex_count, std::vector<std::vector<HeldOutEdge>> held_out,
                 const GradeWeights& weights, std::uint32_t folds)
    : vertex_count_(vertex_count),
      held_out_(std::move(held_out)),
      weights_(weights),
      repeats_(std::max(1.0, static_cast<double>(runs()) / folds)) {}

std::vector<std::vector<Verdict>> Referee::judge(std::span<const Candidate* const> candidates,
                                                 const Parts& parts, const Context& context) const {
  std::vector<TestSet> tests;
  for (const auto& edges : held_out_) tests.emplace_back(edges, weights_, parts);
  std::vector<std::vector<Verdict>> verdicts(candidates.size());
  for_chunks(context, candidates.size(), 1, [&](const Chunk& chunk) {
    std::vector<VerdictSums> all_sums(parts.count);
    for (std::size_t run = 0; run < runs(); ++run)
      enter_run(
          *candidates[chunk.index], run, tests[run],
          [&](std::uint32_t part) -> VerdictSums& { return all_sums[part]; },
          on_one_thread(context));
    for (const VerdictSums& sums : all_sums)
      verdicts[chunk.index].push_back(sums.verdict(repeats_));
  });
  return verdicts;
}

Verdict Referee::judge(const Candidate& candidate, const Context& context) const {
  return judge_between(nullptr, candidate, nullptr, context);
}

Support Referee::support_of(const Candidate& candidate, double share,
                            const Context& context) const {
  const Parts whole = one_part(vertex_count_);
  VerdictSums sums(share);
  for (std::size_t run = 0; run < runs(); ++run)
    enter_run(
        candidate, run, TestSet(held_out_[run], weights_, whole),
        [&](std::uint32_t /*part*/) -> VerdictSums& { return sums; }, context);
  // That an edge stays within these components is evidence too.
  const Verdict verdict = sums.verdict(repeats_);
  return {verdict.evidence - std::log(share), verdict.stability};
}

Verdict Referee::judge_between(const Candidate* finer, const Candidate& tried,
                               const Candidate* coarser, const Context& context) const {
  VerdictSums sums;
  for (std::size_t run = 0; run < runs(); ++run) {
    std::vector<HeldOutEdge> edges = held_out_[run];
    if (finer != nullptr) {
      const auto finer_of = transpose(context, finer->reruns[run], vertex_count_);
      std::erase_if(edges, [&](HeldOutEdge edge) {
        bool is_predicted = false;
        for_each_shared(finer_of[edge.source], finer_of[edge.target],
                        [&](auto /*c*/) { is_predicted = true; });
        return is_predicted;
      });
    }
    const Parts parts = coarser != nullptr ? as_parts(coarser->reruns[run], vertex_count_)
                                           : one_part(vertex_count_);
    enter_run(
        tried, run, TestSet(edges, weights_, parts),
        [&](std::uint32_t /*part*/) -> VerdictSums& { return sums; }, context);
  }
  return sums.verdict(repeats_);
}

std::vector<double> Referee::stabilities(const Candidate& candidate, const Context& context) const {
  std::vector<double> means(candidate.found.size());
  for (const Cover& rerun : candidate.reruns) {
    const auto jaccards =
        match(candidate.found.members, rerun, transpose(context, rerun, vertex_count_)).of_found;
    for (std::size_t c = 0; c < means.size(); ++c)
      means[c] += jaccards[c] / static_cast<double>(runs());
  }
  return means;
}

}  // namespace pcma
