#pragma once

#include <algorithm>
#include <numeric>

#include "graph/cover.hpp"
#include "graph/labels.hpp"

namespace pcma {

/// Builds a cover from its memberships, in any order.
class CoverBuilder {
 public:
  void add(std::string_view vertex, std::string_view community) {
    const VertexId number = names_.add(community);
    members_.resize(names_.size());
    members_[number].push_back(labels_.add(vertex));
  }

  /// The communities are in the order of their names.
  LabelledCover finish() && {
    std::vector<std::uint32_t> order(names_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, label_less, [&](auto k) { return label_at(names_.labels(), k); });
    LabelledCover cover;
    for (const std::uint32_t number : order) add_community(members_[number], cover.members);
    cover.labels = labels_.strings();
    return cover;
  }

 private:
  LabelTable labels_;
  LabelTable names_;
  std::vector<std::vector<VertexId>> members_;
};

}  // namespace pcma
