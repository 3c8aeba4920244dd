// The paper's authors' binary form, in little-endian 32-bit words: n; each vertex's degree and
// neighbours; and optionally each vertex's original id.

#include "core/text.hpp"
#include "formats/readers.hpp"

namespace pcma {

ParsedGraph read_network_dat(Input& input, const ReadOptions& options) {
  const auto [bytes, owner] = input.contents();
  const std::span words(reinterpret_cast<const std::uint32_t*>(bytes.data()), bytes.size() / 4);
  const auto refuse = [&](const std::string& why) {
    fail(Fault::input,
         "{}: not text, and not a whole network.dat ({}); pass `input_format` or `encoding` if it "
         "is something else",
         input.name(), why);
  };
  if (words.empty() || bytes.size() % 4 != 0) refuse("its size is not a number of words");
  const std::size_t count = words[0];
  if (count >= words.size() || count > kMaxVertices)
    refuse(fmt::format("it is too short for {}", counted(count, "vertex", "vertices")));
  std::size_t end = 1;
  for (std::size_t vertex = 0; vertex < count; ++vertex, end += std::size_t{1} + words[end]) {
    if (end >= words.size() || words[end] >= words.size() - end)
      refuse(fmt::format("it ends within vertex {}", vertex));
  }
  const auto ids = words.subspan(end);
  if (!ids.empty() && ids.size() != count)
    refuse(fmt::format("it has {} for {}", counted(ids.size(), "id"),
                       counted(count, "vertex", "vertices")));

  EdgeSink sink(options);
  std::vector<EdgeBatch::Key> keys(count);
  for (std::uint32_t v = 0; v < count; ++v)
    sink.batch.add_vertex(keys[v] = ids.empty() ? v : sink.batch.key_of(std::to_string(ids[v])));
  std::vector<EdgeBatch::Key> sorted = keys;
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted) != sorted.end()) refuse("two vertices have one id");
  for (std::size_t vertex = 0, at = 1; vertex < count; ++vertex, at += std::size_t{1} + words[at]) {
    for (const std::uint32_t other : words.subspan(at + 1, words[at])) {
      if (other >= count) refuse(fmt::format("vertex {} has the neighbour {}", vertex, other));
      sink.add(keys[vertex], keys[other], {}, {input.name(), vertex + 1});
    }
  }
  return {{std::move(sink)}};
}

}  // namespace pcma
