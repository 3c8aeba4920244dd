// The chain A → bmc(A) → bmc(bmc(A)) → … ends in two communities that are each other's best. A
// merger is no closer to a third community than the closer of its parts was, so those two may merge
// whatever happens elsewhere. That lets regions run side by side: a pair merges if it also beats a
// bound on everything outside, and otherwise waits for the next pass.
//
// Overlaps add up when communities merge, so with all of a region's at hand, a merger is one sum of
// two matrix rows. Members are added up once, at the end.

#include "merge/chain.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/prefetch.hpp"

namespace pcma {
namespace {

// Similarities in floating point only rule out what is clear. Near ties are settled exactly.
constexpr double kSlack = 1e-9;

}  // namespace

std::span<const RowId> Chain::run(std::span<const RowId> rows, std::span<const Pairing> rivals,
                                  ScoreMatrix& matrix) {
  rows_ = rows;
  rivals_ = rivals;
  load(matrix);
  if (!multiply_as_bits()) multiply();
  const auto is_ready = [&](std::uint32_t a) { return !nodes_[a].is_waiting; };
  for (auto a = alive_.begin(); a != alive_.end(); a = std::ranges::find_if(alive_, is_ready)) {
    follow(*a);
  }
  mergers_.clear();
  for (const std::uint32_t a : alive_) {
    if (nodes_[a].next != a) store(a, matrix);
  }
  return mergers_;
}

void Chain::load(const ScoreMatrix& matrix) {
  for (const RowId row : rows_) prefetch(&matrix.rows[row]);
  nodes_.clear();
  row_ends_.assign(1, 0);
  for (std::uint32_t a = 0; a < rows_.size(); ++a) {
    const ScoreRow& row = matrix.rows[rows_[a]];
    prefetch(row.members());
    // A pair that was not listed is at most t_fs.
    const double rival = std::max(similarity(rivals_[a]), options_.min_similarity);
    const Mass mass = row.mass();
    nodes_.push_back({mass, rival * as_double(mass.weight), rival * mass.partials, a, false});
    row_ends_.push_back(row_ends_.back() + row.members().size());
  }
  halves_.resize(rows_.size());
  alive_.resize(rows_.size());
  std::iota(alive_.begin(), alive_.end(), 0);

  vertices_.reset(row_ends_.back());
  by_row_.resize(row_ends_.back());
  Entry* entry = by_row_.data();
  for (const RowId id : rows_) {
    const ScoreRow& row = matrix.rows[id];
    for (std::size_t i = 0; i < row.members().size(); ++i) {
      *entry++ = {vertices_.add(row.members()[i]), row.score(i)};
    }
  }
  merged_scores_.assign(vertices_.size(), 0);
}

// Where all scores are 1 and the rows share much, an overlap is a count of common bits.
bool Chain::multiply_as_bits() {
  const std::size_t count = rows_.size();
  const std::size_t words = ceil_div(vertices_.size(), 64);
  if (count * count * (words + 2) > 40 * by_row_.size()) return false;
  if (std::ranges::any_of(nodes_, [](const Node& node) { return node.mass.partials > 1; }))
    return false;
  bits_.assign(words * count, 0);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t i = row_ends_[a]; i < row_ends_[a + 1]; ++i) {
      bits_[by_row_[i].index / 64 * count + a] |= std::uint64_t{1} << by_row_[i].index % 64;
    }
  }
  overlaps_.resize(count * count);
  for (std::uint32_t a = 0; a < count; ++a) {
    std::uint64_t* const overlaps = overlaps_of(a);
    std::fill_n(overlaps, a + 1, 0);
    for (const std::uint64_t* word = bits_.data(); word != bits_.data() + bits_.size();
         word += count) {
      const std::uint64_t own = word[a];
      for (std::size_t b = 0; b < a && own != 0; ++b) overlaps[b] += std::popcount(own & word[b]);
    }
    for (std::uint32_t b = 0; b < a; ++b) overlaps_[b * count + a] = overlaps[b];
  }
  return true;
}

// The region's own S·Sᵀ, with the pairs below the thresholds too. Columns fill as rows are taken.
void Chain::multiply() {
  column_ends_.assign(vertices_.size(), 0);
  for (const Entry entry : by_row_) ++column_ends_[entry.index];
  std::exclusive_scan(column_ends_.begin(), column_ends_.end(), column_ends_.begin(),
                      std::size_t{0});
  column_starts_ = column_ends_;
  by_column_.resize(by_row_.size());
  overlaps_.resize(rows_.size() * rows_.size());
  for (std::uint32_t a = 0; a < rows_.size(); ++a) {
    std::uint64_t* overlaps = overlaps_of(a);
    std::fill_n(overlaps, a + 1, 0);
    for (std::size_t i = row_ends_[a]; i < row_ends_[a + 1]; ++i) {
      const auto [column, score] = by_row_[i];
      Entry* const end = by_column_.data() + column_ends_[column]++;
      for (const Entry* other = by_column_.data() + column_starts_[column]; other != end; ++other) {
        overlaps[other->index] += std::uint64_t{score} * other->score;
      }
      *end = {a, score};
    }
    for (std::uint32_t b = 0; b < a; ++b) overlaps_of(b)[a] = overlaps[b];
  }
}

Pairing Chain::pairing_of(std::uint32_t a, std::uint32_t b) const {
  return {rows_[a], rows_[b], overlaps_[a * rows_.size() + b],
          capacity(nodes_[a].mass, nodes_[b].mass)};
}

void Chain::follow(std::uint32_t start) {
  for (chain_.assign(1, start); !chain_.empty();) {
    const std::uint32_t tip = chain_.back();
    const auto best = best_for(tip);
    if (!best || nodes_[*best].is_waiting || !beats_all_outside(tip, *best)) {
      nodes_[tip].is_waiting = true;
      chain_.pop_back();
      continue;
    }
    const auto earlier = std::ranges::find(chain_, *best);
    if (earlier == chain_.end()) {
      chain_.push_back(*best);
    } else if (earlier + 2 != chain_.end()) {
      // t_f0 lets a merger be closer than its parts were, which can leave the chain out of date.
      chain_.assign(1, tip);
    } else {
      chain_.resize(chain_.size() - 2);
      merge(std::min(tip, *best), std::max(tip, *best));
    }
  }
}

// A pass without branches finds the highest f_s, since no predictor can learn when a maximum moves.
// Only those that come near it are compared exactly.
std::optional<std::uint32_t> Chain::best_for(std::uint32_t a) {
  const std::uint64_t* const overlaps = overlaps_of(a);
  const Mass mass = nodes_[a].mass;
  const std::span<double> halves(halves_.data(), alive_.size());
  double highest = 0;
  for (std::size_t i = 0; i < halves.size(); ++i) {
    halves[i] = as_double(overlaps[alive_[i]]) / as_double(capacity(mass, nodes_[alive_[i]].mass));
    highest = std::max(highest, halves[i]);
  }

  const double lowest = options_.min_similarity * (1 - kSlack) / 2;
  if (highest <= lowest) return {};
  const auto best_above = [&](double floor) {
    std::optional<std::uint32_t> best;
    for (std::size_t i = 0; i < halves.size(); ++i) {
      if (halves[i] <= floor) continue;
      const std::uint32_t b = alive_[i];
      if (best && !precedes(pairing_of(a, b), pairing_of(a, *best))) continue;
      if (!may_merge(overlaps[b], mass, nodes_[b].mass, options_)) continue;
      best = b;
      floor = std::max(floor, halves[i] * (1 - kSlack));
    }
    return best;
  };
  const auto best = best_above(highest * (1 - kSlack));
  return best ? best : best_above(lowest);
}

// A merger's f_s to anything is a mean over its rows, weighted by some mix of their w and their l.
bool Chain::beats_all_outside(std::uint32_t a, std::uint32_t b) const {
  const Node& node = nodes_[a];
  const Pairing pairing = pairing_of(a, b);
  if (2 * pairing.overlap == pairing.capacity) return true;  // Equal sets, in any order.
  if (node.next == a) return precedes(pairing, rivals_[a]);
  return similarity(pairing) * (1 - kSlack) >
         std::max(node.rival_by_weight / as_double(node.mass.weight),
                  node.rival_by_partials / node.mass.partials);
}

void Chain::merge(std::uint32_t kept, std::uint32_t absorbed) {
  alive_.erase(std::ranges::find(alive_, absorbed));
  std::uint64_t* sums = overlaps_of(kept);
  const std::uint64_t* addends = overlaps_of(absorbed);
  for (const std::uint32_t b : alive_) overlaps_of(b)[kept] = sums[b] += addends[b];
  sums[kept] = 0;

  Node& node = nodes_[kept];
  Node& other = nodes_[absorbed];
  node.mass = {node.mass.weight + other.mass.weight, node.mass.partials + other.mass.partials};
  node.rival_by_weight += other.rival_by_weight;
  node.rival_by_partials += other.rival_by_partials;
  std::swap(node.next, other.next);
}

void Chain::store(std::uint32_t a, ScoreMatrix& matrix) {
  members_.resize(vertices_.size() + 1);
  std::size_t count = 0;
  std::uint32_t part = a;
  do {
    for (std::size_t i = row_ends_[part]; i < row_ends_[part + 1]; ++i) {
      const auto [column, score] = by_row_[i];
      members_[count].vertex = column;
      count += std::size_t{merged_scores_[column] == 0};
      merged_scores_[column] += score;
    }
    matrix.rows[rows_[part]] = {};
    matrix.parents[rows_[part]] = rows_[a];
    part = nodes_[part].next;
  } while (part != a);

  members_.resize(count);
  for (ScoredVertex& member : members_) {
    member = {vertices_.keys()[member.vertex], std::exchange(merged_scores_[member.vertex], 0)};
  }
  std::ranges::sort(members_, {}, &ScoredVertex::vertex);
  matrix.rows[rows_[a]] = ScoreRow(members_, nodes_[a].mass);
  mergers_.push_back(rows_[a]);
}

}  // namespace pcma
