#include "tables/false_ends.hpp"

#include <algorithm>
#include <set>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "io/text_reader.hpp"
#include "tables/ends.hpp"
#include "tables/lists.hpp"
#include "tables/names.hpp"

namespace pcma {
namespace {

/// Whether each value of one column goes with one of the other, and either the header or their
/// repeats show that they are no edges that share no vertex.
bool are_aliases(Ends ends, SampleRows body, const SampleRow& header) {
  constexpr std::size_t kLeastPairs = 5;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  std::array<std::set<std::string_view>, 2> values;
  for (const SampleRow& row : body) {
    pairs.emplace(row[ends[0]], row[ends[1]]);
    for (const std::size_t end : {0, 1}) values[end].insert(row[ends[end]]);
  }
  const auto is_key = [&](const auto& own) { return own.size() == pairs.size(); };
  const auto is_in_both = [&](std::string_view value) { return values[1].contains(value); };
  if (std::ranges::any_of(values[0], is_in_both)) return false;
  // Two things may share a name, though not an id.
  if (name_one_thing(header[ends[0]], header[ends[1]])) return std::ranges::any_of(values, is_key);
  return std::ranges::all_of(values, is_key) && pairs.size() >= kLeastPairs &&
         3 * pairs.size() <= 2 * body.size() && widest(body) > 2 && !twin_names(header) &&
         !named_ends(header);
}

/// Whether every cell is like "A (pp) B".
bool holds_whole_edges(std::size_t column, SampleRows body) {
  return std::ranges::all_of(body, [&](const SampleRow& row) {
    return row[column].find(") ", row[column].find(" (")) != std::string_view::npos;
  });
}

}  // namespace

std::string offer_ends(Ends ends, const SampleRow& row, const SampleRow& header) {
  const SampleRow& shown = header[ends[0]].empty() || header[ends[1]].empty() ? row : header;
  return advice("`columns` {},{} for {} to {}", ends[0] + 1, ends[1] + 1, excerpt(shown[ends[0]]),
                excerpt(shown[ends[1]]));
}

void refuse_false_ends(SampleRows body, const SampleRow& header, Ends ends, std::string_view file) {
  if (body.size() < 2) return;
  const SampleRow& first = body.front();
  const Place place{file, first.line};
  const std::string insisting = advice("pass `columns` {},{}", ends[0] + 1, ends[1] + 1);
  for (const auto [own, other] : {ends, Ends{ends[1], ends[0]}}) {
    if (holds_whole_edges(own, body) && !holds_whole_edges(other, body) && !named_ends(header)) {
      place.fail(
          "{} is a whole edge, as Cytoscape names it; export the network as SIF, or the table with "
          "its columns \"shared name\" and \"interaction\", or {} if it is one vertex",
          excerpt(first[own]), insisting);
    }
    if (lists_neighbours(own, other, body)) {
      place.fail(
          "column {} has several vertices in a cell; save a row for each edge, or {} if a cell is "
          "one vertex",
          name_column(own, header), insisting);
    }
  }
  if (!are_aliases(ends, body, header)) return;
  const Columns columns(std::min(widest(body), kMostWeighedColumns), body);
  std::string way_out = "give a table of edges";
  for (std::size_t other = columns.size(); other-- > 0;) {
    if (std::ranges::count(ends, other) == 0 && !columns[other].has_measures() &&
        !names_a_measure(header[other]) && !are_aliases({ends[0], other}, body, header))
      way_out = "pass " + offer_ends({ends[0], other}, first, header);
  }
  if (header.width() == 0) way_out += ", or quote labels that hold spaces";
  place.fail("columns {} and {} look like one thing's name and id; {}, or {} if they are the ends",
             name_column(ends[0], header), name_column(ends[1], header), way_out, insisting);
}

}  // namespace pcma
