#include "formats/matrix_builder.hpp"

#include <unordered_set>

namespace pcma {

std::vector<std::string> numbered_labels(std::size_t count, std::size_t first) {
  std::vector<std::string> labels(count);
  for (std::string& label : labels) label = std::to_string(first++);
  return labels;
}

void MatrixBuilder::add(std::uint32_t row, std::uint32_t column, double value, const Place& place) {
  if (value == 0 || std::isnan(value)) return;
  if (sink_.keeps_weights && !sink_.counts_repeats && !is_weight(value))
    check_weight(value, fmt::format("{}", value), place);
  sink_.weighted += value != 1 || sink_.keeps_weights ? 1 : 0;
  entries_.push_back({row, column, value});
}

bool MatrixBuilder::is_symmetric(std::size_t size) const {
  std::vector<Entry> above;
  std::vector<Entry> below;
  for (const auto [row, column, value] : entries_) {
    if (row < column && column < size) above.push_back({row, column, value});
    if (column < row && row < size) below.push_back({column, row, value});
  }
  std::sort(above.begin(), above.end());
  std::sort(below.begin(), below.end());
  return above == below;
}

bool MatrixBuilder::has_empty_diagonal() const {
  return std::ranges::none_of(entries_,
                              [](const Entry& entry) { return entry.row == entry.column; });
}

void MatrixBuilder::name_entries(Names rows, Names columns) {
  EdgeBatch& batch = sink_.batch;
  for (const Names names : {rows, columns}) {
    for (const std::string& name : names) batch.add_vertex(batch.key_of(name));
  }
  for (Entry& entry : entries_) {
    entry.row = batch.vertices()[entry.row];
    entry.column = batch.vertices()[rows.size() + entry.column];
  }
}

ParsedGraph MatrixBuilder::finish(Direction direction, double share) {
  for (const auto [source, target, value] : std::exchange(entries_, {}))
    sink_.add_weighed(source, target, value, share);
  ParsedGraph parsed{{}, direction};
  parsed.parts.push_back(std::move(sink_));
  return parsed;
}

ParsedGraph MatrixBuilder::one_mode(Names rows, Names columns) && {
  name_entries(rows, columns);
  return finish(Direction::directed, sink_.keeps_weights && is_symmetric() ? 0.5 : 1);
}

ParsedGraph MatrixBuilder::two_mode(Names rows, Names columns) && {
  const std::unordered_set<std::string_view> known(rows.begin(), rows.end());
  const bool do_collide =
      std::ranges::any_of(columns, [&](const std::string& name) { return known.contains(name); });
  const auto apart = [&](Names names, Side side) {
    std::vector<std::string> labels;
    for (const std::string& name : names) labels.push_back(do_collide ? on_side(side, name) : name);
    return labels;
  };
  name_entries(apart(rows, Side::left), apart(columns, Side::right));
  ParsedGraph parsed = finish(Direction::undirected, 1);
  parsed.notes.push_back(do_collide ? two_mode_note("rows", "columns")
                                    : "read a bipartite graph between the rows and the columns");
  return parsed;
}

ParsedGraph MatrixBuilder::numbered(std::size_t rows, std::size_t columns, std::size_t first) && {
  const auto labels = numbered_labels(rows, first);
  return rows == columns ? std::move(*this).one_mode(labels, labels)
                         : std::move(*this).two_mode(labels, numbered_labels(columns, first));
}

}  // namespace pcma
