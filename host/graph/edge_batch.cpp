#include "graph/edge_batch.hpp"

#include <charconv>

namespace pcma {

EdgeBatch::Key EdgeBatch::key_of(std::string_view label) {
  Key number = 0;
  const bool is_own_key =
      is_number(label) &&
      std::from_chars(label.data(), label.data() + label.size(), number).ec == std::errc{} &&
      number < kTextKey;
  return is_own_key ? number : kTextKey | texts_.add(label);
}

std::uint64_t EdgeBatch::edge_count() const {
  std::uint64_t count = 0;
  for (const Buffer<Edge>& block : blocks_) count += block.size();
  return count;
}

void EdgeBatch::add_block() {
  constexpr std::size_t kSmallest = 1024;
  constexpr std::size_t kLargest = std::size_t{1} << 19;
  const std::size_t last = blocks_.empty() ? 0 : blocks_.back().size();
  blocks_.emplace_back().reserve(std::clamp(4 * last, kSmallest, kLargest));
}

}  // namespace pcma
