#include "graph/weighting.hpp"

#include <cmath>
#include <numeric>

namespace pcma {
namespace {

// The guess takes a grade to be at most this many times more or less common than overall.
constexpr double kBoldestGuess = 4;

// Each grade's counts start with so many links that follow the guess.
constexpr double kGuessedLinks = 20;

// A floor on the ratios, so that no weight alone forces a membership.
constexpr float kRarest = 0.05F;

// A grade is light if it is under this share as likely to be inside as the heaviest, and less than
// the average link.
constexpr float kLeastStrong = 0.4F;

/// Neighbouring grades that share one chance of being inside.
struct GradeBlock {
  std::size_t end;
  double inside;
  double all;
};

/// The likeliest chances that do not fall with the grade, by pooling adjacent violators.
std::vector<GradeBlock> rising(const std::vector<GradeBlock>& grades) {
  std::vector<GradeBlock> blocks;
  for (GradeBlock next : grades) {
    for (; !blocks.empty() && blocks.back().inside * next.all >= next.inside * blocks.back().all;
         blocks.pop_back())
      next = {next.end, next.inside + blocks.back().inside, next.all + blocks.back().all};
    blocks.push_back(next);
  }
  return blocks;
}

double share_inside(const GradeCounts& counts) {
  return (static_cast<double>(std::reduce(counts.inside.begin(), counts.inside.end())) + 1) /
         (static_cast<double>(std::reduce(counts.all.begin(), counts.all.end())) + 2);
}

}  // namespace

GradeCounts& GradeCounts::operator+=(const GradeCounts& other) {
  std::ranges::transform(inside, other.inside, inside.begin(), std::plus{});
  std::ranges::transform(all, other.all, all.begin(), std::plus{});
  return *this;
}

Weighting::Weighting(Grades grades) : grades_(std::move(grades)) {
  const double mean_root = grades_.mean_root();
  for (std::size_t g = 0; g < grades_.count(); ++g) {
    inside_[g] = static_cast<float>(
        std::clamp(std::sqrt(grades_.weight(g)) / mean_root, 1 / kBoldestGuess, kBoldestGuess));
    outside_[g] = 1 / inside_[g];
  }
  normalise(inside_);
  normalise(outside_);
}

Weighting::Weighting(Grades grades, const GradeCounts& counts) : Weighting(std::move(grades)) {
  const double share = share_inside(counts);
  std::vector<GradeBlock> seen;
  for (std::size_t g = 0; g < grades_.count(); ++g) {
    const double guess = share / (share + (1 - share) * background_factor(g));
    seen.push_back({g + 1, static_cast<double>(counts.inside[g]) + kGuessedLinks * guess,
                    static_cast<double>(counts.all[g]) + kGuessedLinks});
  }
  std::size_t grade = 0;
  for (const GradeBlock& block : rising(seen)) {
    for (; grade < block.end; ++grade) {
      inside_[grade] = std::max(kRarest, static_cast<float>(block.inside / block.all / share));
      outside_[grade] =
          std::max(kRarest, static_cast<float>((1 - block.inside / block.all) / (1 - share)));
    }
  }
  normalise(inside_);
  normalise(outside_);
}

void Weighting::normalise(GradeWeights& ratios) const {
  double mean = 0;
  for (std::size_t g = 0; g < grades_.count(); ++g) mean += grades_.share(g) * ratios[g];
  for (float& ratio : ratios) ratio /= static_cast<float>(mean);
}

// Most heavy grades are equally sure to be inside some community. Their weights still say which
// links hold at a finer scale, unless the weights have shown themselves to be noise.
GradeWeights Weighting::edge_weights() const {
  constexpr float kTellingOdds = 4;
  const bool is_telling =
      background_factor(0) > kTellingOdds * background_factor(grades_.count() - 1);
  const Weighting guess(grades_);
  auto weights = inside_;
  for (std::size_t g = 0; is_telling && g < grades_.count(); ++g) weights[g] *= guess.inside(g);
  normalise(weights);
  return weights;
}

std::size_t Weighting::least_strong_grade() const {
  const float least = std::min(1.0F, kLeastStrong * inside_[grades_.count() - 1]);
  std::size_t grade = 0;
  while (grade + 1 < grades_.count() && inside_[grade] < least) ++grade;
  return grade;
}

}  // namespace pcma
