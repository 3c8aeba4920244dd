#pragma once

#include "refine/divider.hpp"
#include "refine/fitter.hpp"

namespace pcma {

/// The model as it is fitted so far, and the moves that improve it. No move's result depends on the
/// thread count.
class ModelFit {
 public:
  static constexpr std::uint32_t kNoSeed = ~std::uint32_t{0};

  struct Entry {
    FittedCommunity fit;
    std::uint32_t seed = kNoSeed;  ///< What it grew from.
    bool is_whole = false;         ///< It was found not to divide, and has not grown much since.
    bool is_settled = false;       ///< Its last refit kept its members.
  };

  /// Fills in the members of seed `i`, or none to pass it over. It may read this fit.
  using SeedAt = std::function<void(std::size_t i, Entry& seed, const Chunk& chunk)>;

  ModelFit(const Graph& graph, const Context& context);

  /// Grows each seed in turn, and keeps those that pay for themselves.
  void add(std::size_t seed_count, const SeedAt& seed_at);

  /// Refits the communities, the weakest first, and drops those that no longer pay.
  void refit(bool unsettled_only);

  void divide();

  /// Drops the members whose links to a community are no surprise for their degrees. No move may
  /// follow it.
  void trim();

  bool is_explained(VertexId vertex) const;
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  struct Tools {
    Tools(const Graph& graph, const EdgeRates& rates)
        : finder(graph), fitter(graph, rates), divider(finder) {}

    LinkFinder finder;
    Fitter fitter;
    Divider divider;
  };

  struct Proposal {
    std::size_t task;
    Entry entry;
    bool is_blocked = false;
  };

  template <class Propose, class Former, class Accept>
  void in_waves(std::size_t count, Propose propose, Former former, Accept accept);
  void block_rivals(std::vector<Proposal>& wave,
                    const std::function<std::span<const Member>(std::size_t)>& former);
  float background() const;
  Tools& tools(const Chunk& chunk) { return tools_.get(chunk, graph_, rates_); }

  const Graph& graph_;
  const Context& context_;
  EdgeRates rates_;
  std::vector<Entry> entries_;
  Buffer<std::uint32_t> claims_;
  PerWorker<Tools> tools_;
};

}  // namespace pcma
