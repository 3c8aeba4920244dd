#include "formats/parsed_graph.hpp"

#include <unordered_map>

#include "core/memory.hpp"
#include "core/text.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// Gives the vertices of `batch` the labels that `label_of(key)` returns.
void relabel(EdgeBatch& batch, const auto& label_of) {
  EdgeBatch renamed;
  const auto renamed_key = [&](EdgeBatch::Key key) { return renamed.key_of(label_of(key)); };
  for (const EdgeBatch::Key key : batch.vertices()) renamed.add_vertex(renamed_key(key));
  for (Buffer<Edge>& block : batch.blocks()) {
    for (const auto [source, target] : std::exchange(block, {}))
      renamed.add_edge(renamed_key(source), renamed_key(target));
  }
  renamed.weights() = std::move(batch.weights());
  batch = std::move(renamed);
}

}  // namespace

bool EdgeSink::add(Key source, Key target, std::string_view weight, const Place& place,
                   double share) {
  weighted += weight.empty() ? 0 : 1;
  if (!min_weight && !keeps_weights) {
    batch.add_edge(source, target);
    return true;
  }
  if (counts_repeats || (weight.empty() && keeps_weights))
    return add_weighed(source, target, 1, share);
  const auto value =
      decimal ? parse_real(without_thousands(weight, *decimal).value_or("")) : parse_real(weight);
  if (!value && weight.find_first_of(".,") != std::string_view::npos &&
      weight.find_first_not_of("0123456789.,") == std::string_view::npos)
    place.fail("the weight {} is no number; name its decimal mark with `decimal`", excerpt(weight));
  if (keeps_weights) check_weight(value.value_or(-1), weight, place);
  if (!value) {
    place.fail(
        "`min_weight` needs a weight, and this edge has {}; in a table, name its column with "
        "`columns`",
        weight.empty() ? "none" : excerpt(weight));
  }
  if (!decimal) marks.see(weight, place.line);
  return add_weighed(source, target, *value, share);
}

bool EdgeSink::add_weighed(Key source, Key target, double weight, double share) {
  if (counts_repeats) weight = 1;
  const bool is_too_light = min_weight && weight < *min_weight;
  if (is_too_light || (keeps_weights && weight == 0)) {
    ++(is_too_light ? too_light : weightless);
    batch.add_vertex(source);
    batch.add_vertex(target);
    return false;
  }
  keeps_weights ? batch.add_edge(source, target, share * weight) : batch.add_edge(source, target);
  return true;
}

void EdgeSink::add_in_mixed_graph(Key source, Key target, std::string_view weight, bool is_directed,
                                  const Place& place) {
  const bool goes_back = needs_both_arcs && !is_directed && source != target;
  const double share = goes_back ? 0.5 : 1;
  const std::pair back(target, source);
  if (add(source, target, weight, place, share) && goes_back)
    add(back.first, back.second, weight, place, share);
}

std::string on_side(Side side, std::string_view label) {
  return static_cast<char>(side) + std::string(label);
}

bool drop_needless_sides(std::span<EdgeSink> parts) {
  std::unordered_map<std::string_view, char> sides;
  for (const EdgeSink& part : parts) {
    for (std::size_t i = 0; i < part.batch.texts().size(); ++i) {
      const std::string_view label = label_at(part.batch.texts(), i);
      if (sides.emplace(label.substr(1), label[0]).first->second != label[0]) return false;
    }
  }
  for (EdgeSink& part : parts) {
    relabel(part.batch, [&](EdgeBatch::Key key) {
      return label_at(part.batch.texts(), key - EdgeBatch::kTextKey).substr(1);
    });
  }
  return true;
}

std::string two_mode_note(std::string_view left, std::string_view right) {
  return fmt::format(
      "read a bipartite graph, with L before the labels of its {} and R before its {}", left,
      right);
}

std::string_view weight_in_attributes(std::string_view text, std::string_view name) {
  const std::string key = fmt::format("'{}':", name.empty() ? "weight" : name);
  const std::size_t at = text.find(key);
  if (at == std::string_view::npos) return {};
  std::string_view value = trim(text.substr(at + key.size()));
  if (value.starts_with("np.")) value.remove_prefix(value.find('(') + 1);
  return value.substr(0, value.find_first_of(",})"));
}

void check_weight(double weight, std::string_view text, const Place& place) {
  if (!is_weight(weight))
    place.fail("a weight is a finite number of at least 0, and this one is {}", excerpt(text));
}

std::uint32_t parse_vertex_count(std::string_view text, const Place& place) {
  constexpr std::uint64_t kBytesPerVertex = 64;
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) {
    place.fail("expected the number of vertices, found {}", excerpt(text));
  }
  const std::uint64_t count = parse_whole(text).value_or(~std::uint64_t{0});
  if (count > kMaxVertices)
    place.fail("{} vertices are past the limit of {}", excerpt(text), with_commas(kMaxVertices));
  if (count * kBytesPerVertex > memory_limit()) {
    fail(Fault::memory, "{}:{}: {} vertices need about {}, and there is {}", place.file, place.line,
         with_commas(count), in_bytes(count * kBytesPerVertex), in_bytes(memory_limit()));
  }
  return static_cast<std::uint32_t>(count);
}

std::uint32_t parse_vertex(std::string_view text, std::uint32_t count, const Place& place) {
  const std::uint64_t vertex = parse_whole(text).value_or(0);
  if (vertex == 0 || vertex > count)
    place.fail("expected a vertex from 1 to {}, as the header says, found {}", count,
               excerpt(text));
  return static_cast<std::uint32_t>(vertex);
}

void rename_vertices(EdgeSink& sink, const std::vector<std::string>& names,
                     std::vector<std::string>& notes) {
  if (std::ranges::all_of(names, &std::string::empty)) return;
  LabelTable distinct;
  for (const std::string& name : names) {
    if (!name.empty()) distinct.add(name);
  }
  if (distinct.size() != names.size()) {
    notes.emplace_back("named the vertices by their ids, since some have no name or share one");
    return;
  }
  std::unordered_map<EdgeBatch::Key, std::string_view> by_key;
  for (std::size_t i = 0; i < names.size(); ++i) by_key[sink.batch.vertices()[i]] = names[i];
  relabel(sink.batch, [&](EdgeBatch::Key key) { return by_key.at(key); });
}

}  // namespace pcma
