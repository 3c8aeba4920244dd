#include "graph/labels.hpp"

#include <algorithm>
#include <functional>

#include "core/fail.hpp"
#include "core/text.hpp"

namespace pcma {

bool is_number(std::string_view label) {
  if (label.empty() || (label.size() > 1 && label.front() == '0')) return false;
  return std::ranges::all_of(label, [](char c) { return c >= '0' && c <= '9'; });
}

bool label_less(std::string_view a, std::string_view b) {
  const bool a_is_number = is_number(a);
  if (a_is_number != is_number(b)) return a_is_number;
  if (a_is_number && a.size() != b.size()) return a.size() < b.size();
  return a < b;
}

VertexId LabelTable::add(std::string_view label) {
  if (2 * size() >= slots_.size()) grow();
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(label));
  for (std::size_t probe = hash;; ++probe) {
    Slot& slot = slots_[probe & (slots_.size() - 1)];
    if (slot.id == kFree) {
      if (size() == kMaxVertices) {
        fail(Fault::input, "more than {} vertices, which is the limit", with_commas(kMaxVertices));
      }
      slot = {hash, static_cast<VertexId>(size())};
      labels_.push_back(label);
      return slot.id;
    }
    if (slot.hash == hash && label_at(labels_, slot.id) == label) return slot.id;
  }
}

std::vector<std::string> LabelTable::strings() const {
  std::vector<std::string> all;
  for (const auto label : labels_) all.emplace_back(label.begin(), label.end());
  return all;
}

void LabelTable::grow() {
  std::vector<Slot> larger(std::max<std::size_t>(64, 2 * slots_.size()));
  const std::size_t mask = larger.size() - 1;
  for (const Slot& slot : slots_) {
    if (slot.id == kFree) continue;
    std::size_t probe = slot.hash & mask;
    while (larger[probe].id != kFree) probe = (probe + 1) & mask;
    larger[probe] = slot;
  }
  slots_ = std::move(larger);
}

}  // namespace pcma
