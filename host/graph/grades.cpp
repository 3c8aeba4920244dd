#include "graph/grades.hpp"

#include <cmath>
#include <limits>
#include <numbers>

#include "core/random.hpp"
#include "core/sort.hpp"
#include "graph/storage.hpp"

namespace pcma {
namespace {

// Enough to place a border that has one link in a thousand above it.
constexpr std::size_t kSampledWeights = 1 << 16;

// The lightest grade is narrow too, since a few links may be mere noise.
constexpr double kLightestShare = 0.1;

// A link is in the backbone unless the root of its weight is under this share of the mean root.
constexpr double kLeastInBackbone = 0.8;

// The rounding to a float hides that of a change of unit.
float relative(double weight, double greatest) {
  return std::max(static_cast<float>(weight / greatest), std::numeric_limits<float>::min());
}

std::vector<float> sorted_sample(std::span<const double> weights, double greatest) {
  std::vector<float> sample(std::min(weights.size(), kSampledWeights));
  Random random(0);
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = relative(
        weights[sample.size() == weights.size() ? i : random.below(weights.size())], greatest);
  std::ranges::sort(sample);
  return sample;
}

/// The places in `sample` at which grades start. Each has √2 times fewer links above it than the
/// last, down to `least_share`, and equal weights stay together.
std::vector<std::size_t> grade_starts(std::span<const float> sample, double least_share) {
  std::vector<std::size_t> starts = {0};
  const auto cut_near = [&](double share_above) {
    const auto place =
        static_cast<std::size_t>((1 - share_above) * static_cast<double>(sample.size()));
    const auto equals = std::ranges::equal_range(sample, sample[place]);
    const std::size_t first = equals.begin() - sample.begin();
    const std::size_t end = equals.end() - sample.begin();
    starts.push_back(end == sample.size() || (first != 0 && place - first < end - place) ? first
                                                                                         : end);
  };
  cut_near(1 - kLightestShare);
  for (double share = 1; share > least_share && starts.size() < Grades::kMost;)
    cut_near(share /= std::numbers::sqrt2);
  sort_unique(starts);
  return starts;
}

}  // namespace

Grades::Grades(const Graph& graph, const Context& context) {
  if (!graph.is_weighted()) return;
  const auto weights = graph.weights();
  const double greatest = std::ranges::max(weights);
  const std::vector<float> sample = sorted_sample(weights, greatest);
  // A community needs a few links a member, so there is no use in grading the very heaviest.
  const auto linked =
      count_where(context, graph.vertex_count(), [&](VertexId v) { return graph.degree(v) != 0; });
  auto starts = grade_starts(
      sample, std::min(0.25, static_cast<double>(linked) / static_cast<double>(weights.size())));
  if (starts.size() == 1) return;

  std::vector<float> least_weights;
  shares_ = weights_ = {};
  starts.push_back(sample.size());
  for (std::size_t grade = 0; grade + 1 < starts.size(); ++grade) {
    if (grade != 0) least_weights.push_back(sample[starts[grade]]);
    shares_.push_back(static_cast<double>(starts[grade + 1] - starts[grade]) /
                      static_cast<double>(sample.size()));
    weights_.push_back(sample[std::midpoint(starts[grade], starts[grade + 1])]);
  }
  Buffer<std::uint8_t> grades(weights.size());
  for_each_index(context, grades.size(), [&](std::size_t arc) {
    const float weight = relative(weights[arc], greatest);
    grades[arc] =
        std::ranges::count_if(least_weights, [&](float least) { return weight >= least; });
  });
  of_arcs_ = std::make_shared<const Buffer<std::uint8_t>>(std::move(grades));
}

Grades Grades::for_arcs(Buffer<std::uint8_t> of_arcs) const {
  Grades same = *this;
  if (differ()) same.of_arcs_ = std::make_shared<const Buffer<std::uint8_t>>(std::move(of_arcs));
  return same;
}

double Grades::mean_root() const {
  double mean = 0;
  for (std::size_t grade = 0; grade < count(); ++grade)
    mean += share(grade) * std::sqrt(weight(grade));
  return mean;
}

Graph links_from_grade(const Graph& graph, const std::uint8_t* grades, std::size_t least,
                       const Context& context) {
  if (least == 0) return without_weights(graph);
  const auto grades_at = [&](VertexId vertex) {
    return std::span(grades + graph.offsets()[vertex], graph.degree(vertex));
  };
  const auto size_of = [&](VertexId vertex) {
    return std::ranges::count_if(grades_at(vertex),
                                 [&](std::size_t grade) { return grade >= least; });
  };
  const auto fill = [&](VertexId vertex, std::span<VertexId> row) {
    for (std::size_t link = 0, next = 0; next < row.size(); ++link) {
      row[next] = graph.neighbours(vertex)[link];
      next += grades_at(vertex)[link] >= least ? 1 : 0;
    }
  };
  return with_links(graph, make_rows<VertexId>(context, graph.vertex_count(), size_of, fill));
}

std::vector<Graph> ever_heavier_links(const Graph& graph, const Grades& grades,
                                      const Context& context) {
  constexpr double kStep = 0.6;  // A little over half, since shares are seldom exact.
  std::vector<Graph> layers;
  double left = 1;
  double wanted = HUGE_VAL;
  for (std::size_t grade = 0; grade < grades.count(); left -= grades.share(grade++)) {
    if (left > wanted) continue;
    layers.push_back(links_from_grade(graph, grades.of_arcs(), grade, context));
    wanted = kStep * left;
  }
  return layers;
}

Graph backbone_of(const Graph& graph, const Grades& grades, const Context& context) {
  const double mean_root = grades.mean_root();
  std::size_t least = 0;
  while (std::sqrt(grades.weight(least)) < kLeastInBackbone * mean_root) ++least;
  return links_from_grade(graph, grades.of_arcs(), least, context);
}

}  // namespace pcma
