#pragma once

#include "kernels/em.cuh"

// From the EM's k to partial communities, by the rules that `PartialFinder` follows on the CPU.

namespace pcma::gpu {

/// A bit for each colour of each neighbour. Each thread writes only the rows of its own rank.
template <class Team>
class TeamColours {
 public:
  __device__ TeamColours(Team team, const Network& network, std::uint32_t count,
                         std::uint32_t* bits)
      : team_(team), network_(network), count_(count), bits_(bits) {}

  __device__ void assign_one() {
    for_own_rows([&](std::uint32_t row) { bits_[row] = 1; });
    team_.sync();
  }

  template <class Em>
  __device__ void assign(const Em& em, float min_belonging) {
    for_own_rows([&](std::uint32_t row) {
      const float* ends = em.ends(row);
      float total = 0;
      for (std::uint32_t z = 0; z < count_; ++z) total += ends[z];
      std::uint32_t bits = 0;
      for (std::uint32_t z = 0; z < count_; ++z)
        bits |= ends[z] > min_belonging * total ? 1U << z : 0;
      bits_[row] = bits;
    });
    team_.sync();
  }

  /// The pair that overlaps most merges first, and of equal pairs the first.
  __device__ void merge_overlapping(const EgoOptions& options) {
    while (true) {
      double most = 0;
      std::uint32_t choice = 0;
      for (std::uint32_t pair = team_.rank(); pair < count_ * count_; pair += team_.size()) {
        const double overlap = excess_overlap(pair / count_, pair % count_, options);
        if (overlap <= most) continue;
        most = overlap;
        choice = pair;
      }
      const double most_of_all = team_.reduce(most, Larger{});
      if (most_of_all == 0) return;
      choice = ~team_.reduce(most == most_of_all ? ~choice : 0, Larger{});
      const std::uint32_t kept = 1U << choice / count_;
      const std::uint32_t absorbed = 1U << choice % count_;
      for_own_rows([&](std::uint32_t row) {
        if ((bits_[row] & absorbed) != 0) bits_[row] = (bits_[row] ^ absorbed) | kept;
      });
      team_.sync();
    }
  }

  /// Clears the colours that are no partial community, and counts the rest with their members.
  __device__ void filter(const EgoOptions& options, std::uint64_t& partials,
                         std::uint64_t& members) {
    std::uint32_t kept = 0;
    std::uint64_t total = 0;
    for (std::uint32_t z = 0; z < count_; ++z) {
      std::uint32_t size = 0;
      std::uint64_t ends = 0;
      for_own_rows([&](std::uint32_t row) {
        if (has(row, z) == 0) return;
        ++size;
        if (options.min_density == 0) return;
        for (std::uint64_t e = network_.first_entries[row]; e < network_.first_entries[row + 1];
             ++e) {
          ends += has(network_.entries[e], z);
        }
      });
      size = team_.reduce(size, Add{});
      if (options.min_density != 0) ends = team_.reduce(ends, Add{});
      if (!is_partial_community(size, ends / 2, options)) continue;
      kept |= 1U << z;
      total += size + 1;
    }
    for_own_rows([&](std::uint32_t row) { bits_[row] &= kept; });
    if (team_.rank() != 0) return;
    partials = __popc(kept);
    members = total;
  }

 private:
  template <class Visit>
  __device__ void for_own_rows(Visit visit) const {
    for (std::uint32_t row = team_.rank(); row < network_.size; row += team_.size()) visit(row);
  }

  __device__ std::uint32_t has(std::uint32_t row, std::uint32_t z) const {
    return bits_[row] >> z & 1;
  }

  // The overlap of two colours if it is too much, and otherwise 0.
  __device__ double excess_overlap(std::uint32_t a, std::uint32_t b,
                                   const EgoOptions& options) const {
    if (a >= b) return 0;
    std::uint32_t in_a = 0;
    std::uint32_t in_b = 0;
    std::uint32_t shared = 0;
    for (std::uint32_t row = 0; row < network_.size; ++row) {
      in_a += has(row, a);
      in_b += has(row, b);
      shared += has(row, a) & has(row, b);
    }
    const std::uint32_t smaller = in_a < in_b ? in_a : in_b;
    return overlap_too_much(shared, smaller, options) ? static_cast<double>(shared) / smaller : 0;
  }

  Team team_;
  Network network_;
  std::uint32_t count_;
  std::uint32_t* bits_;
};

}  // namespace pcma::gpu
