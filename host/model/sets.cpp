#include "model/sets.hpp"

namespace pcma {

VertexSets::VertexSets(const Graph& graph, const Context& context)
    : slots_(graph.vertex_count()), pool_(kPadding, Membership{}) {
  for_each_index(context, slots_.size(), [&](VertexId v) { slots_[v] = {0, 0, graph.degree(v)}; });
}

void VertexSets::replace(std::span<const VertexId> vertices, const Ragged<Membership>& sets,
                         const Context& context) {
  const auto moved = running_sums(context, vertices.size(), [&](std::size_t i) {
    return sets[i].size() > slots_[vertices[i]].size ? sets[i].size() : 0;
  });
  if (pool_.size() + moved.back() > pool_.capacity()) pack(moved.back(), context);
  const std::size_t end = pool_.size() - kPadding;
  pool_.resize(end + moved.back());
  pool_.resize(pool_.size() + kPadding, {});
  for_each_index(context, vertices.size(), [&](std::size_t i) {
    Slot& slot = slots_[vertices[i]];
    if (moved[i + 1] != moved[i]) slot.begin = end + moved[i];
    slot.size = sets[i].size();
    std::ranges::copy(sets[i], pool_.data() + slot.begin);
  });
}

// Closes the gaps, and leaves `room` and enough more that packing is rare.
void VertexSets::pack(std::size_t room, const Context& context) {
  const auto begins = running_sums(context, slots_.size(), [&](auto v) { return slots_[v].size; });
  Buffer<Membership> packed;
  packed.reserve(begins.back() + kPadding + room + (begins.back() + slots_.size()) / 4);
  packed.resize(begins.back());
  packed.resize(begins.back() + kPadding, {});
  for_each_index(context, slots_.size(), [&](VertexId v) {
    std::ranges::copy(at(slots_[v]), packed.data() + begins[v]);
    slots_[v].begin = begins[v];
  });
  pool_ = std::move(packed);
}

}  // namespace pcma
