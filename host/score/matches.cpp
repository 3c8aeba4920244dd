#include <algorithm>
#include <cmath>

#include "score/measures.hpp"

namespace pcma {
namespace {

class Entropy {
 public:
  explicit Entropy(std::uint64_t universe) : universe_(universe) {}

  /// Of being in a community of `size`.
  double of(std::uint64_t size) const { return term(size) + term(universe_ - size); }

  /// H(X | Y), or H(X) where Y is more like the complement of X than like X.
  double given(std::uint64_t x, std::uint64_t y, std::uint64_t shared) const {
    const double agree = term(shared) + term(universe_ + shared - x - y);
    const double differ = term(x - shared) + term(y - shared);
    return agree >= differ ? std::max(0.0, agree + differ - of(y)) : of(x);
  }

 private:
  double term(std::uint64_t count) const {
    const double p = static_cast<double>(count) / static_cast<double>(universe_);
    return count == 0 ? 0 : -p * std::log2(p);
  }

  std::uint64_t universe_;
};

}  // namespace

// Only communities that share a vertex are compared, with one exception. Two disjoint ones also
// inform on each other if they fill half the universe, which takes one of the few that fill a
// quarter.
BestMatches match(const IndexedCover& x, const IndexedCover& y, std::uint64_t universe,
                  const Context& context) {
  const Entropy entropy(universe);
  const auto is_large = [&](auto members) { return 4 * members.size() >= universe; };
  const auto all = indices_where(context, y.members.size(), [](auto /*k*/) { return true; });
  const auto large =
      indices_where(context, all.size(), [&](auto k) { return is_large(y.members[k]); });

  constexpr std::size_t kGrain = 64;
  std::vector<BestMatches> sums(ceil_div(x.members.size(), kGrain));
  PerWorker<std::vector<std::uint32_t>> counters(context);
  for_chunks(context, x.members.size(), kGrain, [&](const Chunk& chunk) {
    std::vector<std::uint32_t>& shared = counters.get(chunk, all.size());
    std::vector<std::uint32_t> met;
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      const std::size_t size = x.members[i].size();
      met.clear();
      for (const VertexId vertex : x.members[i]) {
        for (const std::uint32_t k : y.memberships[vertex]) {
          if (shared[k]++ == 0) met.push_back(k);
        }
      }
      for (const std::uint32_t k : is_large(x.members[i]) ? all : large) {
        if (shared[k] == 0) met.push_back(k);
      }

      const double own = entropy.of(size);
      double conditional = own;
      double jaccard = 0;
      for (const std::uint32_t k : met) {
        const std::size_t both = std::exchange(shared[k], 0);
        const std::size_t other = y.members[k].size();
        conditional = std::min(conditional, entropy.given(size, other, both));
        jaccard = std::max(jaccard, static_cast<double>(both) / (size + other - both));
      }
      BestMatches& sum = sums[chunk.index];
      sum.entropy += own;
      sum.conditional_entropy += conditional;
      // A community of everyone has no entropy, and counts as explained only by its equal.
      sum.relative_entropy += own > 0 ? conditional / own : static_cast<double>(jaccard < 1);
      sum.jaccard += jaccard;
    }
  });

  BestMatches total;
  for (const BestMatches& sum : sums) {
    total.entropy += sum.entropy;
    total.conditional_entropy += sum.conditional_entropy;
    total.relative_entropy += sum.relative_entropy;
    total.jaccard += sum.jaccard;
  }
  total.relative_entropy /= static_cast<double>(x.members.size());
  total.jaccard /= static_cast<double>(x.members.size());
  return total;
}

}  // namespace pcma
