#pragma once

#include <cstdint>
#include <vector>

#include "ego/em.hpp"
#include "pcma/steps.hpp"

namespace pcma {

/// Turns one ego network at a time into its partial communities, reusing its memory.
class PartialFinder {
 public:
  explicit PartialFinder(const EgoOptions& options) : options_(options) {}

  /// Appends the partial communities of `network` to `partials`.
  void find(const EgoNetwork& network, PartialCommunities& partials, const Context& context = {});

 private:
  void colour_by_best_fit(const EgoNetwork& network, const Context& context);
  void assign_colours(const EndsTable& table, std::uint32_t size);
  void merge_overlapping_colours();
  void emit(const EgoNetwork& network, PartialCommunities& partials);

  std::span<std::uint64_t> members(std::uint32_t colour) {
    return std::span(bits_).subspan(colour * words_, words_);
  }

  EgoOptions options_;
  EgoEm em_;
  std::uint32_t colours_ = 0;
  std::size_t words_ = 0;
  std::vector<std::uint64_t> bits_;  // For each colour, the set of neighbours that belong to it.
  std::vector<VertexId> row_;
};

}  // namespace pcma
