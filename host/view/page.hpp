#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pcma/cover.hpp"

namespace pcma {

/// What keeps a page quick to open. The largest communities are served first.
struct PageLimits {
  std::size_t communities = 200'000;
  std::size_t memberships = 5'000'000;
  std::size_t drawn_members = 400;  ///< Of one community: its best linked.
  std::size_t link_bytes = std::size_t{16} << 20;
  std::size_t vertices = 1'000'000;  ///< Of a larger graph, only members can be searched for.
};

/// Writes one self-contained HTML page to explore `cover`. Returns what it left out, as the page
/// says too.
std::vector<std::string> write_page(const std::filesystem::path& path, const std::string& title,
                                    const Graph& graph, const Cover& cover, const Context& context,
                                    const PageLimits& limits = {});

}  // namespace pcma
