#include "refine/model.hpp"

namespace pcma {

EdgeRates::EdgeRates(const Graph& graph, const Context& context)
    : graph_(graph), offsets_(arrays_of(graph).offsets), units_(offsets_.back()) {
  for_chunks(context, units_.size(), 1 << 20, [&](const Chunk& chunk) {
    std::fill_n(units_.data() + chunk.begin, chunk.size(), 0);
  });
}

void EdgeRates::replace(std::span<const Member> removed, std::span<const Member> added,
                        LinkFinder& finder) {
  const auto add = [&](std::span<const Member> members, int sign) {
    finder.for_each_link(members, [&](std::uint32_t i, std::uint32_t j, std::uint32_t k) {
      const auto change =
          static_cast<Units>(sign * between(members[i].strength, members[j].strength));
      std::atomic_ref(units_[offsets_[members[i].vertex] + k])
          .fetch_add(change, std::memory_order_relaxed);
    });
  };
  add(removed, -1);
  add(added, 1);
}

}  // namespace pcma
