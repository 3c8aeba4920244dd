#pragma once

#include <cstddef>
#include <cstdint>

#include "core/portable.hpp"

// How an ego is laid out for the EM, and who runs it. All the tuning constants are here.

namespace pcma::gpu {

inline constexpr std::uint32_t kWarp = 32;
inline constexpr std::uint32_t kMaxBlock = 256;

struct Grid {
  std::uint64_t blocks;
  std::uint32_t threads;
  std::uint32_t shared_bytes = 0;
};

/// The lanes that intersect two neighbour lists. Most lists are shorter than a warp.
inline constexpr std::uint32_t kIntersectLanes = 8;

/// Who runs an ego, and where its state is.
enum class Bin : std::uint8_t { warp, small_block, large_block, hub };
inline constexpr std::uint32_t kBins = 4;

PCMA_PORTABLE constexpr std::uint32_t team_threads(Bin bin) {
  if (bin == Bin::warp) return kWarp;
  return bin == Bin::small_block ? 128 : kMaxBlock;
}

PCMA_PORTABLE constexpr std::uint32_t teams_per_block(Bin bin) { return bin == Bin::warp ? 4 : 1; }

/// The shared memory that a team reduces through: κ, and a row and a 64-bit value for each warp.
PCMA_PORTABLE constexpr std::uint32_t exchange_words(std::uint32_t threads) {
  return kWarp + threads / kWarp * (kWarp + 2);
}

/// A team's shared memory. No block needs more than the 48 KiB that every GPU gives unasked.
PCMA_PORTABLE constexpr std::uint32_t shared_words(Bin bin) {
  if (bin == Bin::hub) return exchange_words(kMaxBlock);
  if (bin == Bin::warp) return 1024;
  return bin == Bin::small_block ? 3072 : 12288;
}

/// The numbers of colours that have a kernel: 5, 8, 12, 20 and 32.
inline constexpr std::uint32_t kWidths = 5;
PCMA_PORTABLE constexpr std::uint32_t width_at(std::uint32_t index) {
  // The bytes of one number, since an array would put a kernel's copy of it in local memory.
  return 0x20'14'0C'08'05ULL >> 8 * index & 0xFF;
}

/// An odd stride spreads rows over all the banks of shared memory.
PCMA_PORTABLE constexpr std::uint32_t stride_of(std::uint32_t width) { return width | 1; }

/// The rows of an ego network (the neighbours, then the ego) are cut into pieces of at most
/// `piece_length` entries, a lane for each, so that lanes have equal work whatever the degrees.
struct EgoShape {
  Bin bin;
  std::uint32_t width_index;
  std::uint32_t rows;
  std::uint32_t max_pieces;
  std::uint32_t piece_length;

  /// Egos with the same key go in one launch.
  PCMA_PORTABLE std::uint32_t key() const {
    return static_cast<std::uint32_t>(bin) * kWidths + width_index;
  }

  /// k and a first piece for each row; sums, a row and a length for each piece.
  PCMA_PORTABLE std::size_t state_words() const {
    const std::size_t stride = stride_of(width_at(width_index));
    return rows * (stride + 1) + 1 + max_pieces * (stride + 2);
  }

  PCMA_PORTABLE std::size_t entry_words() const { return std::size_t{max_pieces} * piece_length; }
  PCMA_PORTABLE std::size_t global_words() const {
    return entry_words() + (bin == Bin::hub ? state_words() : 0);
  }
};

// A GPU that drives a display kills a kernel after about two seconds. A unit of the EM's work is
// one colour at one edge end in one iteration, and takes some five instructions. These limits are a
// quarter of a second, for a small GPU and for one block of threads.
inline constexpr std::uint64_t kMostLaunchWork = std::uint64_t{1} << 36;
inline constexpr std::uint64_t kMostEgoWork = std::uint64_t{1} << 31;

/// `passes` are the iterations of all restarts. Far above the limits, it stops counting.
PCMA_PORTABLE std::uint64_t em_work(std::uint64_t ends, std::uint32_t colours,
                                    std::uint64_t passes) {
  const float work = static_cast<float>(ends * colours) * static_cast<float>(passes);
  return static_cast<std::uint64_t>(smaller(work, 2.0F * kMostLaunchWork));
}

/// The key of the egos that have no network.
inline constexpr std::uint32_t kIdleKey = kBins * kWidths;

/// For `size` neighbours with `edges` among them.
PCMA_PORTABLE EgoShape shape_of(std::uint32_t size, std::uint64_t edges, std::uint32_t colours) {
  EgoShape shape{Bin::warp, 0, size + 1, 0, 0};
  while (width_at(shape.width_index) < colours) ++shape.width_index;
  for (;; shape.bin = static_cast<Bin>(static_cast<std::uint32_t>(shape.bin) + 1)) {
    const std::uint32_t threads = team_threads(shape.bin);
    const std::uint32_t wanted = (3 * shape.rows + kWarp - 1) / kWarp * kWarp;
    shape.max_pieces = wanted > threads ? wanted : threads;
    if (shape.bin == Bin::hub) break;
    if (exchange_words(threads) + shape.state_words() <= shared_words(shape.bin)) break;
  }
  // Each row wastes less than one piece.
  const std::uint32_t full_pieces = shape.max_pieces - shape.rows;
  shape.piece_length =
      static_cast<std::uint32_t>((2 * (edges + size) + full_pieces - 1) / full_pieces);
  return shape;
}

}  // namespace pcma::gpu
