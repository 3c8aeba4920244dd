#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "checkpoint/manifest.hpp"
#include "pcma/steps.hpp"

namespace pcma {

/// A folder of Step 1's results, a file for each range of egos. See docs/formats.md.
///
/// A file appears whole or not at all, so any number of processes may fill one folder.
class Checkpoint {
 public:
  /// Opens `folder`, or starts it with `pieces`. Throws if it is another graph's, or has other
  /// `options`.
  Checkpoint(std::filesystem::path folder, const GraphKey& graph, const EgoOptions& options,
             const std::vector<Range>& pieces, const Context& context);

  const std::vector<Range>& pieces() const { return pieces_; }

  bool has_file(std::size_t piece) const;

  /// Nothing, if the piece is missing or damaged.
  std::optional<PartialCommunities> load(std::size_t piece, const Context& context) const;
  void store(std::size_t piece, const PartialCommunities& partials, const Context& context) const;

 private:
  std::filesystem::path path_of(std::size_t piece) const;

  std::filesystem::path folder_;
  std::size_t vertex_count_;
  std::vector<Range> pieces_;
  std::uint32_t key_ = 0;  // Ties the pieces to the manifest.
};

}  // namespace pcma
