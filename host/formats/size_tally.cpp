#include "formats/size_tally.hpp"

#include <bit>

#include "core/fail.hpp"
#include "core/random.hpp"
#include "core/text.hpp"

namespace pcma {
namespace {

std::uint64_t bytes_to_build(std::uint64_t edges, const ReadOptions& options) {
  constexpr std::uint64_t kFixedBytes = std::uint64_t{24} << 20;
  return kFixedBytes + (options.weighted ? 60 : 24) * edges;
}

}  // namespace

bool has_room_to_build(std::uint64_t edges, const ReadOptions& options, const Context& context) {
  return context.memory == 0 || bytes_to_build(edges, options) <= context.memory;
}

void SizeTally::absorb(EdgeBatch& batch) {
  const auto count_number = [&](EdgeBatch::Key key) {
    if (key < EdgeBatch::kTextKey) count_vertex(subkey(0, key));
  };
  for (const EdgeBatch::Key key : batch.vertices()) count_number(key);
  for (const Buffer<Edge>& block : batch.blocks()) {
    for (const auto [source, target] : block) {
      count_number(source);
      count_number(target);
    }
  }
  for (std::size_t i = 0; i < batch.texts().size(); ++i)
    count_vertex(scramble(std::hash<std::string_view>()(label_at(batch.texts(), i))));
  edges_ += batch.edge_count();
  texts_ += batch.texts().size();
  text_bytes_ += batch.texts().values().size();
  batch = {};
}

void SizeTally::count_vertex(std::uint64_t hash) {
  std::uint8_t& run = runs_[hash % runs_.size()];
  run = std::max<int>(run, std::countl_zero(hash) + 1);
}

std::uint64_t SizeTally::vertices() const {
  // The method's own constant, and six standard errors to spare.
  constexpr double kFactor = 0.7213 * 1.1;
  double sum = 0;
  for (const int run : runs_) sum += std::ldexp(1.0, -run);
  return static_cast<std::uint64_t>(kFactor * static_cast<double>(runs_.size() * runs_.size()) /
                                    sum);
}

void SizeTally::refuse(const ReadOptions& options, const Context& context) const {
  constexpr std::uint64_t kLongestNumber = 10;
  const std::uint64_t label = kLongestNumber + text_bytes_ / std::max<std::uint64_t>(1, texts_);
  const std::uint64_t enough =
      enough_for_a_run({vertices(), edges_, 2 * label * vertices(), options.weighted});
  fail(Fault::memory,
       "reading this graph and running on it needs `memory` {}M, not {}; converted to binary, it "
       "may need less",
       (enough >> 20) + 1, in_bytes(context.memory));
}

}  // namespace pcma
