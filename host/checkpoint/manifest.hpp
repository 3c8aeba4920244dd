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

/// The CRC-32 of the graph's offsets and neighbours. Step 1 does not look at labels.
std::uint32_t fingerprint(const Graph& graph, const Context& context);

/// Reads the manifest in `folder`, after writing one with `pieces` if there is none. Throws unless
/// it is that of `graph` and `options`.
Manifest open_manifest(const std::filesystem::path& folder, const Graph& graph,
                       const EgoOptions& options, const std::vector<Range>& pieces,
                       const Context& context);

}  // namespace pcma
