// A pair of columns gains for standing early, for sharing its values, and for a header that pairs
// its names. It loses for each sign that a column holds something else than vertices. The scale is
// set by `kSure`, the lead at which a reading is taken without asking.

#include "tables/ends.hpp"

#include <algorithm>
#include <cmath>

#include "tables/names.hpp"

namespace pcma {
namespace {

constexpr double kSure = 1;

// Under this lead, the first two columns keep the benefit of the doubt.
constexpr double kDoubt = 0.3;

// Two later columns, such as a start and an end time, often share all their values. These are set
// so that they still do not beat first columns against which nothing speaks.
constexpr double kForFirstTwo = 1.5;
constexpr double kForSecondAndThird = 0.3;
constexpr double kForLater = -1.5;
constexpr double kForSharing = 3;
constexpr double kForTwinNames = 2;

constexpr double kWeakSign = 0.5;
constexpr double kSign = 1;
constexpr double kStrongSign = 1.5;
constexpr double kProof = 4;

// Shares of values in common: the least that means anything, and what stars are credited with.
constexpr double kLeastSharing = 0.3;
constexpr double kLikeStars = 0.7;

// Small weights are small ids too, so numbers tell only if many are shared.
constexpr double kFewShared = 7;
constexpr double kManyShared = 20;

class Scorer {
 public:
  Scorer(const Columns& columns, const SampleRow& header)
      : columns_(columns), header_(header), twins_(twin_names(header)) {}

  double score(Ends ends) const {
    const double shared = sharing(ends);
    return place(ends) + kForSharing * shared + (ends == twins_ ? kForTwinNames : 0) -
           (1 - shared) * signs_against(ends) - faults(ends[0]) - faults(ends[1]) - looping(ends);
  }

  /// Whether anything speaks for `ends`, which are not the first two.
  bool is_plausible(Ends ends) const {
    if (ends == twins_ || is_named_otherwise(0) || is_named_otherwise(1)) return true;
    if (columns_.rows() < 3) return false;
    if (ends == Ends{1, 2} && (columns_[0].has_measures() || is_index(kFirstTwo))) return true;
    return sharing(ends) >= (columns_[ends[0]].has_numbers() ? kLeastSharing : kLeastSharing / 10);
  }

  /// Whether a few small numbers are all that does.
  bool is_flimsy(Ends ends) const {
    return ends != twins_ && !is_named_otherwise(0) && !is_named_otherwise(1) &&
           columns_[ends[0]].has_numbers() &&
           static_cast<double>(columns_.shared(ends)) < kFewShared;
  }

 private:
  static double place(Ends ends) {
    if (ends[1] == 1) return kForFirstTwo;
    if (ends[1] == 2) return ends[0] == 1 ? kForSecondAndThird : 0;
    return kForLater;
  }

  /// From 0 to 1.
  double sharing(Ends ends) const {
    const double overlap = columns_.overlap(ends);
    if (is_index(ends)) return 0;
    // A few hubs beside their many leaves share nothing, and are a graph all the same.
    if (ends == kFirstTwo && columns_[0].is_category() && columns_[1].is_unique())
      return kLikeStars;
    const double enough = std::clamp(static_cast<double>(columns_.rows()) / 2,
                                     columns_[ends[0]].has_numbers() ? kFewShared : 2, kManyShared);
    const double breadth = std::min(1.0, static_cast<double>(columns_.shared(ends)) / enough);
    if (ends == kFirstTwo) return overlap;
    // Words are never shared by chance.
    return breadth * (columns_[ends[0]].has_numbers() ? overlap : std::sqrt(overlap));
  }

  /// Row numbers have small ids among them whatever those are. Rings and trees count up too.
  bool is_index(Ends ends) const {
    return ends[0] == 0 && columns_[0].rises && !columns_[ends[1]].is_unique() &&
           !columns_.lists_parents();
  }

  double signs_against(Ends ends) const {
    const Column& source = columns_[ends[0]];
    const Column& target = columns_[ends[1]];
    double signs = columns_.shared(ends) == 0 ? kWeakSign : 0;
    if (source.has_numbers() != target.has_numbers()) signs += kSign;
    if (source.has_measures() || target.has_measures()) signs += kStrongSign;
    if (source.is_category() || target.is_category()) signs += kSign;
    if (ends[0] == 0 && source.is_unique() && !columns_.lists_parents()) signs += kStrongSign;
    return signs;
  }

  bool is_named_otherwise(std::size_t column) const {
    if (header_.width() == 0) return false;
    if (twins_ && (column == twins_->front() || column == twins_->back())) return false;
    return names_a_measure(header_[column]) ||
           (column == 0 && names_a_row_number(header_[0]) && columns_[0].is_unique() &&
            (header_[0].empty() || columns_[0].rises) && !columns_.lists_parents());
  }

  double faults(std::size_t column) const {
    return is_named_otherwise(column) || 2 * columns_[column].filled < columns_.rows() ? kProof : 0;
  }

  /// Edges are seldom loops. Unrelated numbers meet by chance, and a copied column always does.
  double looping(Ends ends) const {
    if (ends == kFirstTwo) return 0;
    const auto loops = static_cast<double>(columns_.loops(ends));
    const auto rows = static_cast<double>(columns_.rows());
    if (loops > 0.75 * rows) return kProof;
    const double by_chance =
        rows * columns_.overlap(ends) / std::max<double>(1, columns_[ends[0]].values.size());
    return columns_[ends[0]].has_numbers() && loops > by_chance / 2 ? kSign : 0;
  }

  const Columns& columns_;
  const SampleRow& header_;
  std::optional<Ends> twins_;
};

}  // namespace

bool has_halved_labels(const Columns& columns) {
  return columns.shared(kFirstTwo) == 0 && columns.overlap({0, 2}) >= kLeastSharing &&
         columns.overlap({1, 3}) >= kLeastSharing;
}

EndsVerdict weigh_ends(const Columns& columns, const SampleRow& header) {
  const Scorer scorer(columns, header);
  std::vector<std::pair<double, Ends>> readings = {{scorer.score(kFirstTwo), kFirstTwo}};
  const double of_first_two = readings.front().first;
  for (std::size_t target = 2; target < columns.size(); ++target) {
    for (std::size_t source = 0; source < target; ++source) {
      const Ends ends = {source, target};
      if (scorer.is_plausible(ends)) readings.emplace_back(scorer.score(ends), ends);
    }
  }
  std::ranges::stable_sort(readings, std::greater(), &std::pair<double, Ends>::first);
  const auto [best, ends] = readings.front();
  if (best < of_first_two + kDoubt) return {};
  if (scorer.is_flimsy(ends)) return {ends, kFirstTwo};
  return best < readings[1].first + kSure ? EndsVerdict{ends, readings[1].second}
                                          : EndsVerdict{ends};
}

}  // namespace pcma
