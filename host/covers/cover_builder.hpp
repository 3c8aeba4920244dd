#pragma once

#include <map>

#include "graph/cover.hpp"
#include "graph/labels.hpp"

namespace pcma {

/// Builds a cover from its memberships, in any order.
class CoverBuilder {
 public:
  void add(std::string_view vertex, std::string_view community) {
    auto found = communities_.find(community);
    if (found == communities_.end())
      found = communities_.emplace(community, std::vector<VertexId>()).first;
    found->second.push_back(labels_.add(vertex));
  }

  LabelledCover finish() && {
    LabelledCover cover;
    for (auto& [name, members] : communities_) add_community(members, cover.members);
    cover.labels = labels_.strings();
    return cover;
  }

 private:
  struct LabelOrder {
    using is_transparent = void;
    bool operator()(std::string_view a, std::string_view b) const { return label_less(a, b); }
  };
  LabelTable labels_;
  std::map<std::string, std::vector<VertexId>, LabelOrder> communities_;
};

}  // namespace pcma
