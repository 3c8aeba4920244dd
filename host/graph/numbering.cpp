#include "graph/numbering.hpp"

#include <algorithm>
#include <atomic>
#include <charconv>

#include "core/fail.hpp"
#include "core/search.hpp"
#include "core/sort.hpp"
#include "core/text.hpp"

namespace pcma {
namespace {

using Key = EdgeBatch::Key;

struct KeyBlock {
  std::size_t batch;
  Buffer<Edge> edges;
};

/// The set of numeric keys in use, as a bitmap that also gives each one's rank. A few large keys
/// are kept as a sorted list instead.
class NumberSet {
 public:
  NumberSet(const std::vector<KeyBlock>& blocks, const Context& context) {
    std::vector<Key> ends(blocks.size() + 1);
    for_chunks(context, blocks.size(), 1, [&](const Chunk& block) {
      Key end = 0;
      for_each_number(blocks[block.index], [&](Key key) { end = std::max(end, key + 1); });
      ends[block.index] = end;
    });
    const std::size_t words = ceil_div(std::ranges::max(ends), kWordBits);
    std::size_t edges = 0;
    for (const KeyBlock& block : blocks) edges += block.edges.size();
    if (words / 4 >= edges) {
      for (const KeyBlock& block : blocks)
        for_each_number(block, [&](Key key) { few_.push_back(key); });
      sort_unique(few_);
      return;
    }
    words_.resize(words);
    for_chunks(context, blocks.size(), 1, [&](const Chunk& block) {
      for_each_number(blocks[block.index], [&](Key key) {
        const std::atomic_ref word(words_[key / kWordBits]);
        // Most keys were seen before, and a read leaves the cache line shared.
        if ((word.load(std::memory_order_relaxed) & bit(key)) == 0) word |= bit(key);
      });
    });
    ranks_ = running_sums(context, words_.size(), [&](auto w) { return std::popcount(words_[w]); });
  }

  std::size_t size() const { return words_.empty() ? few_.size() : ranks_.back(); }

  VertexId rank(Key key) const {
    if (words_.empty()) return count_below(std::span(few_), key);
    const std::size_t word = key / kWordBits;
    return static_cast<VertexId>(ranks_[word] + std::popcount(words_[word] & (bit(key) - 1)));
  }

  Buffer<Key> ascending(const Context& context) const {
    if (words_.empty()) return few_;
    Buffer<Key> keys(size());
    for_each_index(context, words_.size(), [&](std::size_t word) {
      std::size_t place = ranks_[word];
      for (std::uint64_t rest = words_[word]; rest != 0; rest &= rest - 1) {
        keys[place++] = static_cast<Key>(word * kWordBits + std::countr_zero(rest));
      }
    });
    return keys;
  }

 private:
  static constexpr std::size_t kWordBits = 64;

  static std::uint64_t bit(Key key) { return std::uint64_t{1} << (key % kWordBits); }

  template <class Visit>
  static void for_each_number(const KeyBlock& block, Visit visit) {
    for (const auto [source, target] : block.edges) {
      if (source < EdgeBatch::kTextKey) visit(source);
      if (target < EdgeBatch::kTextKey) visit(target);
    }
  }

  Buffer<Key> few_;
  std::vector<std::uint64_t> words_;
  Buffer<std::uint64_t> ranks_;
};

/// The text labels of all batches in canonical order, and each batch's indices into them.
struct TextSet {
  Labels labels;
  std::vector<std::vector<VertexId>> ranks;
};

TextSet unite_texts(const std::vector<EdgeBatch>& batches, const Context& context) {
  struct Use {
    std::string_view label;
    VertexId* rank;
  };
  TextSet texts{{}, std::vector<std::vector<VertexId>>(batches.size())};
  std::vector<Use> uses;
  for (std::size_t batch = 0; batch < batches.size(); ++batch) {
    const Labels& labels = batches[batch].texts();
    texts.ranks[batch].resize(labels.size());
    for (std::size_t i = 0; i < labels.size(); ++i) {
      uses.push_back({label_at(labels, i), &texts.ranks[batch][i]});
    }
  }
  sort_in_parallel(context, uses, label_less, &Use::label);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (i == 0 || uses[i].label != uses[i - 1].label) texts.labels.push_back(uses[i].label);
    *uses[i].rank = static_cast<VertexId>(texts.labels.size() - 1);
  }
  return texts;
}

std::size_t digit_count(std::uint64_t number) {
  std::size_t digits = 1;
  for (std::uint64_t power = 10; power <= number; power *= 10) ++digits;
  return digits;
}

/// The labels of `count` numbers, then `texts`.
template <class NumberAt>
Labels spell(std::size_t count, NumberAt number_at, const Labels& texts, const Context& context) {
  return make_rows<char>(
      context, count + texts.size(),
      [&](std::size_t i) {
        return i < count ? digit_count(number_at(i)) : texts[i - count].size();
      },
      [&](std::size_t i, std::span<char> label) {
        if (i < count) {
          std::to_chars(label.data(), label.data() + label.size(), number_at(i));
        } else {
          std::ranges::copy(texts[i - count], label.begin());
        }
      });
}

}  // namespace

NumberedEdges number_vertices(std::vector<EdgeBatch> batches, const Context& context) {
  std::vector<KeyBlock> blocks;
  Buffer<Edge> lone_vertices;
  for (std::size_t batch = 0; batch < batches.size(); ++batch) {
    for (Buffer<Edge>& edges : batches[batch].blocks()) blocks.push_back({batch, std::move(edges)});
    for (const Key vertex : batches[batch].vertices()) lone_vertices.push_back({vertex, vertex});
  }
  blocks.push_back({0, std::move(lone_vertices)});
  const NumberSet numbers(blocks, context);
  blocks.pop_back();

  const TextSet texts = unite_texts(batches, context);
  if (numbers.size() + texts.labels.size() > kMaxVertices) {
    fail(Fault::input, "more than {} vertices, which is the limit", with_commas(kMaxVertices));
  }
  const Buffer<Key> keys = numbers.ascending(context);
  NumberedEdges numbered{
      spell(
          keys.size(), [&](std::size_t i) { return keys[i]; }, texts.labels, context),
      std::vector<Buffer<Edge>>(blocks.size())};

  for (EdgeBatch& batch : batches)
    std::ranges::move(batch.weights(), std::back_inserter(numbered.weights));

  const bool keys_are_ids = texts.labels.empty() && (keys.empty() || keys.back() < keys.size());
  for_chunks(context, blocks.size(), 1, [&](const Chunk& chunk) {
    KeyBlock& block = blocks[chunk.index];
    const auto id_of = [&](Key key) {
      if (key < EdgeBatch::kTextKey) return numbers.rank(key);
      return static_cast<VertexId>(keys.size() +
                                   texts.ranks[block.batch][key - EdgeBatch::kTextKey]);
    };
    if (!keys_are_ids) {
      for (Edge& edge : block.edges) edge = {id_of(edge.source), id_of(edge.target)};
    }
    numbered.blocks[chunk.index] = std::move(block.edges);
  });
  return numbered;
}

Labels counting_labels(std::size_t count, const Context& context) {
  return spell(count, [](std::size_t i) { return i; }, {}, context);
}

}  // namespace pcma
