#include "scale/candidate.hpp"

#include "graph/cover.hpp"

namespace pcma {
namespace {

/// Boyer and Moore's vote.
std::uint32_t majority_part(std::span<const VertexId> members, const Parts& parts) {
  std::uint32_t leader = Parts::kNone;
  std::size_t lead = 0;
  for (const VertexId member : members) {
    if (lead == 0) leader = parts.of[member];
    lead = leader == parts.of[member] ? lead + 1 : lead - 1;
  }
  const auto part_of = [&](VertexId member) { return parts.of[member]; };
  const bool has_majority =
      lead == members.size() ||
      2 * static_cast<std::size_t>(std::ranges::count(members, leader, part_of)) > members.size();
  return has_majority ? leader : Parts::kNone;
}

/// `patched` for one of the covers of a candidate. `add(members, source, c)` gets each community,
/// with the candidate that it is from and its place there.
void patch_cover(const Candidate& base, const Parts& parts,
                 std::span<const Candidate* const> sources, auto cover_of, auto add,
                 const Context& context) {
  const auto source_in = [&](std::uint32_t part) {
    return part == Parts::kNone ? nullptr : sources[part];
  };
  const auto base_parts = majority_parts(cover_of(base), parts, context);
  for (std::size_t c = 0; c < base_parts.size(); ++c) {
    if (source_in(base_parts[c]) == nullptr) add(cover_of(base)[c], base, c);
  }

  std::vector<const Candidate*> distinct;
  for (const Candidate* source : sources) {
    if (source != nullptr && std::ranges::count(distinct, source) == 0) distinct.push_back(source);
  }
  std::vector<VertexId> cut;
  for (const Candidate* source : distinct) {
    const Cover& cover = cover_of(*source);
    const auto homes = majority_parts(cover, parts, context);
    for (std::size_t c = 0; c < cover.size(); ++c) {
      if (source_in(homes[c]) != source) continue;
      cut.clear();
      std::ranges::copy_if(cover[c], std::back_inserter(cut),
                           [&](VertexId v) { return parts.of[v] == homes[c]; });
      if (cut.size() >= kMinMembers) add(cut, *source, c);
    }
  }
}

}  // namespace

Buffer<std::uint32_t> majority_parts(const Cover& cover, const Parts& parts,
                                     const Context& context) {
  Buffer<std::uint32_t> homes(cover.size());
  for_each_index(context, cover.size(),
                 [&](std::size_t c) { homes[c] = majority_part(cover[c], parts); });
  return homes;
}

Candidate patched(const Candidate& base, const Parts& parts,
                  std::span<const Candidate* const> sources, const Context& context) {
  Candidate result{{}, std::vector<Cover>(base.reruns.size())};
  patch_cover(
      base, parts, sources, [](const Candidate& of) -> const Cover& { return of.found.members; },
      [&](auto members, const Candidate& source, std::size_t c) {
        result.found.add(members, source.found.tags[c]);
      },
      context);
  for (std::size_t run = 0; run < base.reruns.size(); ++run) {
    patch_cover(
        base, parts, sources, [&](const Candidate& of) -> const Cover& { return of.reruns[run]; },
        [&](auto members, const Candidate& /*source*/, std::size_t /*c*/) {
          result.reruns[run].push_back(members);
        },
        context);
  }
  return result;
}

}  // namespace pcma
