#pragma once

#include <filesystem>
#include <vector>

#include "core/parallel.hpp"
#include "pcma/graph.hpp"
#include "pcma/options.hpp"

namespace pcma {

inline constexpr std::uint32_t kCheckpointVersion = 1;

struct Manifest {
  std::vector<Range> pieces;
  std::uint32_t checksum;  ///< Of its file.
};

/// What tells one graph from another.
struct GraphKey {
  std::uint64_t vertices;
  std::uint64_t edges;
  std::uint32_t
      checksum;  ///< The CRC-32 of offsets and neighbours. Step 1 does not look at labels.
};

GraphKey fingerprint(const Graph& graph, const Context& context);

/// Reads the manifest in `folder`, after writing one with `pieces` if there is none. Throws unless
/// it is that of `graph` and `options`.
Manifest open_manifest(const std::filesystem::path& folder, const GraphKey& graph,
                       const EgoOptions& options, const std::vector<Range>& pieces,
                       const Context& context);

}  // namespace pcma
