#include "tables/names.hpp"

#include <algorithm>

#include "io/fields.hpp"

namespace pcma {
namespace {

using Words = std::vector<std::string>;

// A wider header is a matrix's, or names the ends early.
constexpr std::size_t kMostTwinColumns = 64;

/// "Source Node", "source_id" and "FromNodeId" as "source" and "from"; "node_1" and "id1" as "1".
std::string stem_of(std::string_view name) {
  std::string stem = lower_case(name);
  std::erase_if(stem, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
  const std::size_t length = stem.size();
  for (const std::string_view filler :
       {"node", "vertex", "user", "protein", "gene", "interactor", "name", "id"}) {
    if (const std::size_t at = stem.find(filler); at != std::string::npos)
      stem.erase(at, filler.size());
  }
  return stem.size() == 1 && length == 1 ? "" : stem;
}

/// "fromStation_ID2" as "from", "station", "id" and "2".
Words words_of(std::string_view name) {
  enum Kind { kMark, kDigit, kUpper, kLower };
  Words words;
  Kind last = kMark;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    const Kind kind = std::isdigit(byte) != 0 ? kDigit
                      : c >= 'A' && c <= 'Z'  ? kUpper
                      : c >= 'a' && c <= 'z'  ? kLower
                      : byte >= 0x80          ? kLower
                                              : kMark;
    if (kind != kMark && kind != last && (last != kUpper || kind != kLower)) words.emplace_back();
    if (kind != kMark) words.back() += lower_case({&c, 1});
    last = kind;
  }
  return words;
}

bool are_twins(const Words& first, const Words& second) {
  constexpr std::string_view kTwins =
      "1/2 2/1 a/b i/j s/t u/v from/to source/target source/destination source/dest src/dst "
      "src/dest "
      "src/tgt src/trg start/end origin/destination origin/dest orig/dest sender/receiver "
      "sender/recipient head/tail tail/head left/right first/second parent/child child/parent "
      "ego/alter pre/post citing/cited cited/citing follower/followee caller/callee bait/prey "
      "home/away winner/loser subject/object";
  if (first.size() != second.size()) return false;
  const auto [one, other] = std::ranges::mismatch(first, second);
  return one != first.end() && std::equal(one + 1, first.end(), other + 1) &&
         is_among(*one + '/' + *other, kTwins);
}

auto among(std::string_view words) {
  return [words](const std::string& word) { return is_among(word, words); };
}

constexpr std::string_view kTimeWords = "time timestamp t ts step date datetime day month year yr";

bool is_measure(const Words& words) {
  return std::ranges::any_of(words, among(kTimeWords)) ||
         std::ranges::any_of(
             words, among("weight score value count rating distance length cost amount duration "
                          "similarity correlation corr confidence pvalue age lat lon latitude "
                          "longitude relation predicate sign"));
}

/// The words of `name` but a last "id", joined.
std::string thing_named(std::string_view name) {
  std::string thing;
  for (const std::string& word : words_of(name)) thing += word;
  if (thing.ends_with("id")) thing.resize(thing.size() - 2);
  return thing;
}

}  // namespace

std::optional<std::size_t> column_named(const SampleRow& header,
                                        std::initializer_list<std::string_view> stems) {
  for (const std::string_view stem : stems) {
    const auto found = std::ranges::find(header.cells, stem, stem_of);
    if (found != header.cells.end()) return found - header.cells.begin();
  }
  return std::nullopt;
}

std::optional<Ends> named_ends(const SampleRow& header) {
  const auto source = column_named(header, {"source", "from", "src", "start", "sender", "1", "a"});
  const auto target = column_named(
      header, {"target", "to", "dst", "dest", "destination", "end", "receiver", "2", "b"});
  if (!source || !target) return std::nullopt;
  // After two other columns, a bare "start" and "end" may as well be times.
  if (*source >= 2 && lower_case(header[*source]) == "start") return std::nullopt;
  return Ends{*source, *target};
}

std::optional<Ends> twin_names(const SampleRow& header) {
  std::vector<Words> names;
  for (std::size_t i = 0; i < std::min(header.width(), kMostTwinColumns); ++i)
    names.push_back(is_numeric(header[i]) ? Words() : words_of(header[i]));
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t j = i + 1; j < names.size(); ++j) {
      if (are_twins(names[i], names[j]) && !is_measure(names[i])) return Ends{i, j};
    }
  }
  return std::nullopt;
}

bool names_a_measure(std::string_view name) { return is_measure(words_of(name)); }

bool names_a_count(std::string_view name) {
  return std::ranges::any_of(words_of(name), among("count counts cnt n num freq frequency times "
                                                   "total sum amount strength weight weights w"));
}

bool names_a_time_or_an_id(std::string_view name) {
  Words words = words_of(name);
  if (words.empty()) return false;
  if (words.back() == "id") return true;
  // With any other word, as in "travel_time", it may well be an amount.
  std::erase_if(words, among(kTimeWords));
  return std::ranges::all_of(words, among("week epoch stamp unix utc start end begin first last "
                                          "created sent at when snapshot layer index key"));
}

bool name_one_thing(std::string_view first, std::string_view second) {
  std::array words = {words_of(first), words_of(second)};
  std::size_t ids = 0;
  for (Words& own : words) {
    ids += std::erase_if(own, among("id identifier code accession"));
    std::erase_if(own, among("name symbol label title"));
  }
  return ids == 1 && words[0] == words[1] && !first.empty() && !second.empty();
}

bool names_members(std::string_view name) {
  return std::ranges::any_of(words_of(name), among("members nodes vertices genes proteins list"));
}

bool names_a_row_number(std::string_view name) {
  const std::string thing = thing_named(name);
  return thing.empty() ||
         is_among(thing, "index idx row no nr edge link e su interaction unnamed0");
}

bool name_two_modes(std::string_view first, std::string_view second) {
  const auto is_person = [](std::string_view name) {
    return is_among(thing_named(name), "user customer person author actor member reviewer");
  };
  const auto is_thing = [](std::string_view name) {
    return is_among(
        thing_named(name),
        "item movie film product book song track artist business paper event group tag");
  };
  return (is_person(first) && is_thing(second)) || (is_thing(first) && is_person(second));
}

bool has_own_header(std::string_view sample) {
  return is_among(sample.substr(0, sample.find('\n')),
                  "source\ttarget source,target source\ttarget\tweight source,target,weight");
}

}  // namespace pcma
