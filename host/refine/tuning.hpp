#pragma once

#include <cstdint>

namespace pcma {

/// A smaller graph gets every round, seed and run, which take it a few tenths of a second.
inline constexpr std::uint64_t kEdgesForThrift = 20'000;

/// The constants of the refinement. Prices are in nats.
struct Tuning {
  /// For stating a community's size and mean degree. Without it, chance triangles would pay.
  double community_price = 2;

  /// What a seed takes off its price of entry in its first sweeps. A fragment's few members give an
  /// outsider less evidence than the whole community will.
  double head_start = 1;

  /// The least that a membership beside another costs. A hub's prior can fall to nothing, and would
  /// then let it into every copy of a community.
  double least_price = 1;

  /// A member with few links needs this share of the usual number, times the root of the density.
  /// Members of a near-clique cannot differ much, so one with fewer only hangs on to it.
  double least_links = 0.55;

  /// Before anything is learned, each membership more or fewer than one is this many times as
  /// likely.
  double count_decay = 0.3;

  /// That guess weighs as much as this share of the vertices, so that no count becomes impossible.
  double guess_weight = 0.02;

  /// A cover's merit is its gain, times its clarity to the first power and its number of
  /// communities to the second. So a clear answer beats a likelier one whose borders are arbitrary,
  /// and of two clear answers the finer wins.
  double clarity_power = 4;
  double detail_power = 0.25;
};

}  // namespace pcma
