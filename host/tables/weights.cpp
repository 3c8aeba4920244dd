#include "tables/weights.hpp"

#include <set>

#include "io/fields.hpp"
#include "tables/names.hpp"

namespace pcma {

bool holds_times_or_ids(std::size_t column, SampleRows body, const SampleRow& header) {
  // Years, dates such as 20240131, and Unix time from 1989 to 2039 in seconds and in milliseconds.
  constexpr std::pair<std::uint64_t, std::uint64_t> kTimes[] = {
      {1900, 2100},
      {1900'01'01, 2100'12'31},
      {600'000'000, 2'200'000'000},
      {600'000'000'000, 2'200'000'000'000}};
  constexpr std::size_t kLeastValues = 4;  // Fewer may be a few round weights.
  if (names_a_count(header[column])) return false;
  if (names_a_time_or_an_id(header[column])) return true;
  std::set<std::uint64_t> values;
  for (const SampleRow& row : body) values.insert(parse_whole(row[column]).value_or(0));
  return values.size() >= kLeastValues && std::ranges::any_of(kTimes, [&](auto range) {
           return range.first <= *values.begin() && *values.rbegin() <= range.second;
         });
}

std::optional<std::size_t> find_weights(SampleRows body, const SampleRow& header, Ends ends) {
  const auto is_free = [&](std::size_t column) { return std::ranges::count(ends, column) == 0; };
  const auto named =
      column_named(header, {"weight", "edgeweight", "score", "combinedscore", "value"});
  if (named && is_free(*named)) return named;
  const std::size_t next = std::ranges::max(ends) + 1;
  if (names_a_count(header[next]) && !body.empty() && is_numeric(body.front()[next])) return next;
  if (is_numeric_column(body, next) && !holds_times_or_ids(next, body, header)) return next;
  for (std::size_t column = 0; column < header.width(); ++column) {
    if (is_free(column) && names_a_count(header[column]) && is_numeric_column(body, column))
      return column;
  }
  return std::nullopt;
}

}  // namespace pcma
