#pragma once

#include <span>
#include <vector>

#include "core/rows.hpp"

namespace pcma {

/// The chance of one vertex's links under a mixture of communities whose shares are unknown.
///
/// With a Dirichlet prior that is Pólya's urn: the links are drawn one by one, each from a
/// community in proportion to its weight, which the link then adds to. Here a link that several
/// could have made is shared among them. Putting one community in or out redraws only the links
/// that it reaches, so a trial costs those and not the vertex's degree.
class Urn {
 public:
  /// Starts over. `background` has the background's chance of each link.
  void reset(std::span<const float> background, float background_prior);

  /// Starts a community that is not in the urn yet, and returns its number.
  std::uint32_t add_community(float prior);

  /// The last community gives `link` this chance, unless the link is shared out too finely already.
  void add_chance(std::uint32_t link, float chance) {
    if (links_[link].reached >= kMostSharers) return;
    entries_.push_back({link, static_cast<std::uint32_t>(parts_.size() - 1), kNone, chance, 0});
    ++parts_.back().end;
  }

  /// Puts it in, ahead of `draw_all`.
  void enter_last() { enter(parts_.back()); }

  /// Draws every link, once the communities to start from are in.
  void draw_all();

  /// The log of how much likelier the links are with `community` than without.
  float evidence(std::uint32_t community);

  void toggle(std::uint32_t community);

  /// Whether most of the links that `community` reaches are reached by no other in the urn.
  bool stands_alone(std::uint32_t community) const;

  bool holds(std::uint32_t community) const { return parts_[community].is_in; }
  float links_of(std::uint32_t community) const {
    return std::max(0.0F, parts_[community].weight - parts_[community].prior);
  }
  float expected_links_of(std::uint32_t community) const {
    return size() * parts_[community].weight / (priors_ + size());
  }
  float priors() const { return priors_; }

  /// The weighted chances of `link`, summed over the urn.
  float rate(std::uint32_t link) const;

 private:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  // One more would add little evidence, and between two hubs there can be thousands.
  static constexpr std::uint32_t kMostSharers = 6;

  struct Part {
    float prior;
    float weight;   // The prior and its shares of the links.
    float with;     // The weight in a trial, with the community on trial
    float without;  // and without it.
    std::uint32_t begin;
    std::uint32_t end;
    bool is_in;
  };

  /// One community's chance of one link. Those that are in the urn form a list for each link.
  struct Entry {
    std::uint32_t link;
    std::uint32_t part;
    std::uint32_t next;
    float chance;
    float share;
  };

  struct Link {
    float chance;  // The background's.
    float share;
    std::uint32_t first;
    std::uint32_t reached;  // By so many in the urn.
  };

  float size() const { return static_cast<float>(links_.size()); }
  std::span<Entry> entries_of(const Part& part) {
    return {entries_.data() + part.begin, entries_.data() + part.end};
  }
  void enter(Part& part);
  void leave(Part& part);
  void draw(Link& link);

  std::vector<Part> parts_;
  std::vector<Entry> entries_;
  Buffer<Link> links_;
  float background_prior_ = 0;
  float background_ = 0;  // Its weight.
  float priors_ = 0;      // Summed over the urn.
};

}  // namespace pcma
