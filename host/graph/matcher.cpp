#include "graph/matcher.hpp"

#include "core/prefetch.hpp"
#include "core/search.hpp"
#include "graph/storage.hpp"

namespace pcma {
namespace {

constexpr std::uint32_t kNoMember = ~std::uint32_t{0};
constexpr std::size_t kSlotsPerMember = 32;

// A set of close ids needs no more slots than they span, but then every outsider hits one. So it
// gets this many all the same.
constexpr std::size_t kCheapSlots = 8192;

// A list this many times longer than the set is searched, not scanned.
constexpr std::size_t kSearchRatio = 128;

// The hits of this many entries stay in the cache until they are resolved.
constexpr std::size_t kBatch = 4096;

}  // namespace

std::span<const IdList> Matcher::neighbours_of(IdList members, const Graph& graph) {
  for (const VertexId member : members) prefetch(&arrays_of(graph).offsets[member]);
  neighbours_.resize(members.size());
  for (std::size_t i = 0; i < members.size(); ++i)
    prefetch(neighbours_[i] = graph.neighbours(members[i]));
  return neighbours_;
}

void Matcher::index(IdList members) {
  const std::size_t span = std::size_t{members.back()} - members.front();
  slots_ =
      std::bit_ceil(std::min(kSlotsPerMember * members.size(), std::max(span + 1, kCheapSlots)));
  if (first_.size() < slots_) first_.resize(slots_);
  next_.resize(members.size());
  for (const VertexId member : members) first_[member & (slots_ - 1)] = kNoMember;
  for (std::uint32_t i = 0; i < members.size(); ++i) {
    next_[i] = std::exchange(first_[members[i] & (slots_ - 1)], i);
  }
  marks_.clear();
  if (filter_.assign(members)) return;
  marks_.resize(slots_ / 32);
  for (const VertexId member : members) marks_[(member & (slots_ - 1)) / 32] |= 1U << member % 32;
}

// Takes a batch of lists from `next` on, and moves `next` past them.
std::span<const Matcher::Match> Matcher::match_some(IdList members, std::span<const IdList> lists,
                                                    std::size_t& next) {
  const std::size_t first = next;
  std::size_t entries = 0;
  while (next < lists.size() && entries < kBatch &&
         lists[next].size() <= kSearchRatio * members.size()) {
    entries += lists[next++].size();
  }
  if (next == first) return search(members, lists[next++], first);

  if (hit_lists_.size() < entries + kScanPadding) {
    for (auto* hits : {&hit_lists_, &hit_positions_}) hits->resize(2 * entries + kScanPadding);
  }
  const auto batch = lists.subspan(first, next - first);
  const Hits hits{hit_lists_.data(), hit_positions_.data()};
  return resolve(
      members, lists,
      marks_.empty() ? scan(batch, first, filter_, hits) : scan(batch, first, marks_, hits));
}

std::span<const Matcher::Match> Matcher::search(IdList members, IdList list, std::uint32_t number) {
  matches_.clear();
  for (std::uint32_t member = 0; member < members.size(); ++member) {
    const auto at = static_cast<std::uint32_t>(count_below(list, members[member]));
    if (at < list.size() && list[at] == members[member]) matches_.push_back({number, at, member});
  }
  return matches_;
}

std::span<const Matcher::Match> Matcher::resolve(IdList members, std::span<const IdList> lists,
                                                 std::size_t hit_count) {
  matches_.resize(hit_count);
  Match* match = matches_.data();
  const Hits hits{hit_lists_.data(), hit_positions_.data()};
  const auto last = static_cast<std::uint32_t>(members.size() - 1);
  const std::uint32_t* const first = first_.data();
  const std::uint32_t* const next = next_.data();
  const std::size_t mask = slots_ - 1;
  for (std::size_t i = 0; i < hit_count; ++i) {
    const std::uint32_t list = hits.lists[i];
    const std::uint32_t position = hits.positions[i];
    const VertexId vertex = lists[list][position];
    std::uint32_t member = std::min(first[vertex & mask], last);
    while (members[member] > vertex && next[member] != kNoMember) member = next[member];
    *match = {list, position, member};
    match += std::size_t{members[member] == vertex};
  }
  return {matches_.data(), match};
}

}  // namespace pcma
