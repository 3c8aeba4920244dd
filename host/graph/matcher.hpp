#pragma once

#include "core/rows.hpp"
#include "core/scan.hpp"
#include "pcma/graph.hpp"

namespace pcma {

/// Finds the members of a set in many lists: the links of an ego network or of a community, or the
/// overlaps of a row. Its memory is reused, and follows the set's size and not the graph's.
class Matcher {
 public:
  /// `lists[list][position] == members[member]`
  struct Match {
    std::uint32_t list;
    std::uint32_t position;
    std::uint32_t member;
  };

  /// Calls `visit(matches)` until it has had all, in the order of the lists. All inputs ascend.
  template <class Visit>
  void for_each_batch(IdList members, std::span<const IdList> lists, Visit visit) {
    if (members.empty()) return;
    index(members);
    for (std::size_t next = 0; next < lists.size();) visit(match_some(members, lists, next));
  }

  template <class Visit>
  void for_each_match(IdList members, std::span<const IdList> lists, Visit visit) {
    for_each_batch(members, lists,
                   [&](auto matches) { std::ranges::for_each(matches, std::ref(visit)); });
  }

  /// The same for each link among `members`, from both ends: `list` and `member` are their places.
  template <class Visit>
  void for_each_link(IdList members, const Graph& graph, Visit visit) {
    for_each_match(members, neighbours_of(members, graph), visit);
  }

 private:
  std::span<const IdList> neighbours_of(IdList members, const Graph& graph);
  void index(IdList members);
  std::span<const Match> match_some(IdList members, std::span<const IdList> lists,
                                    std::size_t& next);
  std::span<const Match> search(IdList members, IdList list, std::uint32_t number);
  std::span<const Match> resolve(IdList members, std::span<const IdList> lists,
                                 std::size_t hit_count);

  RegisterFilter filter_ = {};
  std::vector<std::uint32_t> marks_;  // For a set that is too large for `filter_`, and else empty.

  // A hash table of the members by their low bits. It is never cleared: a member's slot is current,
  // and whatever any other slot leads to fails the comparison.
  std::size_t slots_ = 0;
  std::vector<std::uint32_t> first_;
  Buffer<std::uint32_t> next_;

  Buffer<IdList> neighbours_;
  Buffer<std::uint32_t> hit_lists_;
  Buffer<std::uint32_t> hit_positions_;
  Buffer<Match> matches_;
};

}  // namespace pcma
