#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "support/graphs.hpp"

namespace pcma::test {
namespace {

/// The four measures from their definitions, over all pairs of vertices and of communities.
class BruteForce {
 public:
  BruteForce(const Cover& x, const Cover& y, VertexId universe) : x_(x), y_(y), n_(universe) {}

  Scores scores() const {
    const Side a = side(x_, y_);
    const Side b = side(y_, x_);
    return {1 - (a.relative + b.relative) / 2,
            (a.information + b.information) / 2 / std::max(a.entropy, b.entropy), omega(),
            2 * a.jaccard * b.jaccard / (a.jaccard + b.jaccard)};
  }

 private:
  struct Side {
    double entropy = 0, information = 0, relative = 0, jaccard = 0;
  };

  static int has(std::span<const VertexId> set, VertexId v) { return std::ranges::count(set, v); }
  double h(double count) const { return count == 0 ? 0 : -count / n_ * std::log2(count / n_); }

  Side side(const Cover& from, const Cover& to) const {
    Side sum;
    for (const auto a : from) {
      const double own = h(a.size()) + h(n_ - a.size());
      double least = own;
      double jaccard = 0;
      for (const auto b : to) {
        double cell[2][2] = {};
        for (VertexId v = 0; v < n_; ++v) ++cell[has(a, v)][has(b, v)];
        const double agree = h(cell[0][0]) + h(cell[1][1]);
        const double differ = h(cell[0][1]) + h(cell[1][0]);
        if (agree >= differ)
          least = std::min(least, agree + differ - h(b.size()) - h(n_ - b.size()));
        jaccard = std::max(jaccard, cell[1][1] / (n_ - cell[0][0]));
      }
      sum.entropy += own;
      sum.information += own - least;
      sum.relative += least / own / from.size();
      sum.jaccard += jaccard / from.size();
    }
    return sum;
  }

  double omega() const {
    const double pairs = n_ * (n_ - 1.0) / 2;
    std::map<int, std::pair<double, double>> shares;
    double observed = 0;
    for (VertexId u = 0; u < n_; ++u) {
      for (VertexId v = 0; v < u; ++v) {
        const auto together = [&](const Cover& cover) {
          int count = 0;
          for (const auto members : cover) count += has(members, u) * has(members, v);
          return count;
        };
        const int in_x = together(x_);
        const int in_y = together(y_);
        shares[in_x].first += 1 / pairs;
        shares[in_y].second += 1 / pairs;
        observed += in_x == in_y ? 1 / pairs : 0;
      }
    }
    double expected = 0;
    for (const auto& [count, share] : shares) expected += share.first * share.second;
    return (observed - expected) / (1 - expected);
  }

  const Cover& x_;
  const Cover& y_;
  VertexId n_;
};

void expect_scores(const Scores& actual, const Scores& expected) {
  EXPECT_NEAR(actual.nmi_lfk, expected.nmi_lfk, 1e-9);
  EXPECT_NEAR(actual.nmi_max, expected.nmi_max, 1e-9);
  EXPECT_NEAR(actual.omega, expected.omega, 1e-9);
  EXPECT_NEAR(actual.f1, expected.f1, 1e-9);
}

}  // namespace

TEST(Score, EqualsBruteForce) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const VertexId universe = 30 + seed;
    const Cover x = random_cover(2 + seed % 17, 29, seed % 3 == 0 ? 70 : 9, seed);
    const Cover y = random_cover(3 + seed % 11, 29, 12, seed + 100);
    expect_scores(score(x, y, {universe}), BruteForce(x, y, universe).scores());
  }
}

TEST(Score, EqualsBruteForceWhereAFewVerticesAreInMostCommunities) {
  const auto with_hubs = [](std::uint64_t seed) {
    Cover cover;
    for (const auto members : random_cover(90, 60, 5, seed)) {
      std::set own(members.begin(), members.end());
      for (VertexId hub = 0; hub < 3; ++hub) {
        if (cover.size() % (hub + 2) != 0) own.insert(hub);
      }
      cover.push_back(std::vector(own.begin(), own.end()));
    }
    return cover;
  };
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Cover x = with_hubs(seed);
    const Cover y = seed == 0 ? random_cover(9, 60, 40, seed) : with_hubs(seed + 100);
    expect_scores(score(x, y, {70}), BruteForce(x, y, 70).scores());
  }
}

TEST(Score, DisjointCommunitiesThatFillTheUniverseInformOnEachOther) {
  Cover large;
  std::vector<VertexId> members(75);
  std::iota(members.begin(), members.end(), 1);
  large.push_back(members);
  const Cover small = {{0}, {1, 99}};
  expect_scores(score(small, large, {100}), BruteForce(small, large, 100).scores());
}

TEST(Score, EqualCoversScoreOneAndAnEmptyCoverZero) {
  const Cover cover = random_cover(20, 50, 10, 1);
  expect_scores(score(cover, cover), {1, 1, 1, 1});
  expect_scores(score(Cover{{0, 1, 2}}, Cover{{0, 1, 2}}), {1, 1, 1, 1});
  expect_scores(score(Cover{}, Cover{}), {1, 1, 1, 1});
  expect_scores(score(Cover{}, cover), {0, 0, 0, 0});
}

TEST(Score, LabelsAreMatchedAndTheUniverseIsTheirUnion) {
  const LabelledCover found{{{0, 1}, {1, 2}}, {"a", "b", "c"}};
  const LabelledCover truth{{{0, 1}, {1, 2, 3}}, {"d", "c", "b", "a"}};
  expect_scores(score(found, truth), BruteForce({{0, 1}, {1, 2}}, {{2, 3}, {0, 1, 2}}, 4).scores());
  EXPECT_TRUE(fails([&] { score(found, truth, {3}); }, Fault::usage, "hold 4 vertices"));
}

}  // namespace pcma::test
