// The paper's chain, A → bmc(A) → bmc(bmc(A)) → …, ends in two communities that are each other's
// best, and those may merge whatever happens elsewhere. So many chains advance side by side, in
// sweeps: each searches at its tip, then moves on or merges. A sweep only reads what the others
// wrote before it began, which keeps the result the same for any thread count.

#include "merge/chains.hpp"

#include <memory>

#include "merge/search.hpp"

namespace pcma {
namespace {

// Enough chains to share out among many cores, and few enough for their rows to stay in the cache.
constexpr std::size_t kChains = 1024;
constexpr std::size_t kChainsPerChunk = 8;
constexpr RowId kNoRow = ~RowId{0};

class Chains {
 public:
  Chains(ScoreMatrix& matrix, const Ragged<Candidate>& candidates, const MergeOptions& options,
         const Context& context)
      : matrix_(matrix),
        candidates_(candidates),
        options_(options),
        context_(context),
        states_(matrix.rows.size()),
        listed_masses_(matrix.rows.size()),
        scratches_(context) {
    for_each_index(context, states_.size(),
                   [&](std::size_t row) { listed_masses_[row] = matrix.rows[row].mass(); });
  }

  void run() {
    // A chain forgets the rows that it came through, so they are taken up again in another pass.
    for (auto starts = unsettled_rows(); !starts.empty(); starts = unsettled_rows()) {
      for (auto start = starts.begin(); start != starts.end() || !tips_.empty(); sweep()) {
        for (; start != starts.end() && tips_.size() < kChains; ++start) {
          if (!is_settled(*start)) add_tip(*start);
        }
      }
    }
    matrix_.changed = select(context_, states_.size(), [&](RowId row) {
      return states_[row].changed_at != 0 && !matrix_.rows[row].is_absorbed();
    });
  }

 private:
  struct State {
    std::unique_ptr<std::vector<Link>> links;  ///< Of a merger; other rows use their candidates.
    std::uint64_t best_overlap = 0;
    RowId best = kNoRow;
    // Times are sweep numbers, and 0 is never.
    std::uint32_t searched_at = 0;
    std::uint32_t changed_at = 0;
    std::uint32_t queued_at = 0;
  };

  /// Where a chain stopped: at a row to search, a pair to merge, or (with no row) its end.
  struct Stop {
    RowId row = kNoRow;
    RowId partner = kNoRow;
  };

  struct Scratch {
    Scratch(const ScoreMatrix& matrix, const MergeOptions& options) : search(matrix, options) {}

    CandidateSearch search;
    std::vector<Link> links;
  };

  // A merger is no closer to a third row than the closer of its parts was. So a row's best stays
  // its best until one of the two changes.
  bool knows_best(RowId row) const {
    const State& state = states_[row];
    return state.searched_at > state.changed_at &&
           (state.best == kNoRow || state.searched_at > states_[state.best].changed_at);
  }

  bool is_settled(RowId row) const {
    return matrix_.rows[row].is_absorbed() || candidates_[row].empty() ||
           (states_[row].best == kNoRow && knows_best(row));
  }

  Buffer<RowId> unsettled_rows() const {
    return select(context_, states_.size(), [&](RowId row) { return !is_settled(row); });
  }

  Pairing best_pairing(RowId row) const {
    const State& state = states_[row];
    return {row, state.best, state.best_overlap,
            capacity(matrix_.rows[row].mass(), matrix_.rows[state.best].mass())};
  }

  void add_tip(RowId row) {
    if (std::exchange(states_[row].queued_at, now_) != now_) tips_.push_back(row);
  }

  void append_links(RowId row, std::vector<Link>& links) const {
    if (const auto& own = states_[row].links) {
      links.insert(links.end(), own->begin(), own->end());
      return;
    }
    for (const auto [other, overlap] : candidates_[row]) {
      const std::uint64_t covered = capacity(listed_masses_[row], listed_masses_[other]);
      // A link that claims too much and covers nothing is sure to be measured.
      links.push_back(overlap == Candidate::kHugeOverlap ? Link{other, covered, 0}
                                                         : Link{other, overlap, covered});
    }
  }

  void search(RowId row, Scratch& scratch) {
    State& state = states_[row];
    if (!state.links) {
      scratch.links.clear();
      append_links(row, scratch.links);
    }
    const auto best = scratch.search.best_for(row, state.links ? *state.links : scratch.links);
    state.best = best ? best->b : kNoRow;
    state.best_overlap = best ? best->overlap : 0;
    state.searched_at = now_;
    if (!best) state.links.reset();
  }

  // Each step is to a strictly better pairing, so the walk ends. t_f0 can hide a pair from one of
  // its rows; the pair is then still the best that either knows, and merges.
  Stop follow(RowId row) const {
    if (states_[row].best == kNoRow) return {};
    for (Pairing pairing = best_pairing(row);;) {
      if (!knows_best(pairing.b)) return {pairing.b};
      if (states_[pairing.b].best == kNoRow) return {pairing.a, pairing.b};
      const Pairing next = best_pairing(pairing.b);
      if (!precedes(next, pairing)) return {pairing.a, pairing.b};
      pairing = next;
    }
  }

  void merge(RowId kept, RowId absorbed) {
    auto& links = states_[kept].links;
    auto& other_links = states_[absorbed].links;
    const bool extend_other = other_links && (!links || other_links->size() > links->size());
    if (!links && !other_links) {
      auto own = std::make_unique<std::vector<Link>>();
      own->reserve(candidates_[kept].size() + candidates_[absorbed].size());
      append_links(kept, *own);
      links = std::move(own);
    }
    append_links(extend_other ? kept : absorbed, extend_other ? *other_links : *links);
    if (extend_other) links = std::move(other_links);
    other_links.reset();

    matrix_.rows[kept] = matrix_.rows[kept] + matrix_.rows[absorbed];
    matrix_.rows[absorbed] = {};
    matrix_.parents[absorbed] = kept;
  }

  void sweep() {
    for_chunks(context_, tips_.size(), kChainsPerChunk, [&](const Chunk& chunk) {
      Scratch& scratch = scratches_.get(chunk, matrix_, options_);
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
        if (!knows_best(tips_[i])) search(tips_[i], scratch);
      }
    });
    stops_.resize(tips_.size());
    for_chunks(context_, tips_.size(), 8 * kChainsPerChunk, [&](const Chunk& chunk) {
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) stops_[i] = follow(tips_[i]);
    });

    // Chains that met go on as one.
    const std::uint32_t ended = now_++;
    tips_.clear();
    mergers_.clear();
    for (const auto [row, partner] : stops_) {
      if (row == kNoRow || states_[row].changed_at == ended) continue;
      if (partner == kNoRow) {
        add_tip(row);
      } else if (states_[partner].changed_at != ended) {
        states_[row].changed_at = states_[partner].changed_at = ended;
        mergers_.push_back({std::min(row, partner), std::max(row, partner)});
        add_tip(mergers_.back().row);
      }
    }
    for_chunks(context_, mergers_.size(), kChainsPerChunk, [&](const Chunk& chunk) {
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
        merge(mergers_[i].row, mergers_[i].partner);
      }
    });
  }

  ScoreMatrix& matrix_;
  const Ragged<Candidate>& candidates_;
  const MergeOptions& options_;
  const Context& context_;
  std::vector<State> states_;
  Buffer<Mass> listed_masses_;  ///< As they were when the candidates were listed.
  PerWorker<Scratch> scratches_;
  std::uint32_t now_ = 1;
  std::vector<RowId> tips_;
  std::vector<Stop> stops_;
  std::vector<Stop> mergers_;
};

}  // namespace

void run_chains(ScoreMatrix& matrix, const Ragged<Candidate>& candidates,
                const MergeOptions& options, const Context& context) {
  Chains(matrix, candidates, options, context).run();
}

}  // namespace pcma
