#include "merge/search.hpp"

#include <algorithm>
#include <bit>

namespace pcma {

// Points each link at the community that now holds its row, and adds up those that coincide.
void CandidateSearch::combine(RowId row, std::vector<Link>& links) {
  constexpr std::uint32_t kFree = ~std::uint32_t{0};
  const int bits = static_cast<int>(std::bit_width(links.size() | 1)) + 1;
  places_.assign(std::size_t{1} << bits, kFree);
  std::uint32_t kept = 0;
  for (Link link : links) {
    link.row = matrix_.root(link.row);
    if (link.row == row) continue;
    std::size_t slot = link.row * 0x9E3779B97F4A7C15ULL >> (64 - bits);
    while (places_[slot] != kFree && links[places_[slot]].row != link.row) {
      slot = (slot + 1) & (places_.size() - 1);
    }
    if (places_[slot] == kFree) {
      __builtin_prefetch(&matrix_.rows[link.row]);
      places_[slot] = kept;
      links[kept++] = link;
    } else {
      links[places_[slot]].overlap += link.overlap;
      links[places_[slot]].covered += link.covered;
    }
  }
  links.resize(kept);
}

std::optional<Pairing> CandidateSearch::best_for(RowId row, std::vector<Link>& links) {
  combine(row, links);
  const ScoreRow& own = matrix_.rows[row];
  std::optional<Pairing> best;
  // Bounds are rounded, so only those clearly below the best are passed over.
  constexpr double kSlack = 1 - 1e-9;
  double to_beat = options_.min_similarity * kSlack;
  const auto offer = [&](const Link& link) {
    const Pairing pairing{row, link.row, link.overlap, link.covered};
    if (best && !precedes(pairing, *best)) return;
    if (!may_merge(link.overlap, own.mass(), matrix_.rows[link.row].mass(), options_)) return;
    best = pairing;
    to_beat = kSlack * 2 * static_cast<double>(link.overlap) / static_cast<double>(link.covered);
  };

  // The parts that no link covers were not candidates: their f_s was at most t_fs, or they shared
  // fewer than t_f0 members. At t_f0 = 0 that makes the bound strict.
  open_.clear();
  for (std::uint32_t i = 0; i < links.size(); ++i) {
    const Link& link = links[i];
    const Mass other = matrix_.rows[link.row].mass();
    const auto whole = static_cast<std::int64_t>(capacity(own.mass(), other));
    const auto unknown = whole - static_cast<std::int64_t>(link.covered);
    const double scale = 1 / static_cast<double>(whole);
    const double at_floor = 2 * options_.min_overlap * own.mass().partials * other.partials * scale;
    const double bound =
        (2 * static_cast<double>(static_cast<std::int64_t>(link.overlap)) +
         std::max(options_.min_similarity, at_floor) * static_cast<double>(unknown)) *
        scale;
    if (bound < to_beat) continue;
    if (unknown == 0) {
      offer(link);
    } else {
      open_.push_back({bound, i});
    }
  }

  while (true) {
    std::erase_if(open_, [&](const Open& open) { return open.bound < to_beat; });
    if (open_.empty()) return best;
    const auto highest = std::ranges::max_element(open_, [&](const Open& a, const Open& b) {
      return a.bound != b.bound ? a.bound < b.bound : links[a.link].row > links[b.link].row;
    });
    Link& link = links[highest->link];
    const ScoreRow& other = matrix_.rows[link.row];
    link = {link.row, overlap(own, other), capacity(own.mass(), other.mass())};
    offer(link);
    highest->bound = -1;
  }
}

}  // namespace pcma
