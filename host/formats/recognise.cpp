#include "formats/recognise.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "formats/dialect.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

std::string_view declared_format(std::string_view sample) {
  const std::string lower = lower_case(sample.substr(0, 4096));
  if (lower.starts_with('%') && lower.find("matrixmarket") <= 3) return "mtx";
  std::string_view rest = lower;
  std::string_view first;
  while (!rest.empty() && (first.empty() || is_comment(first, "#%"))) first = trim(take_line(rest));
  if (first.starts_with("<?xml") || first.starts_with("<graphml") || first.starts_with("<gexf") ||
      first.starts_with("<!"))
    return "graphml";
  if (first.starts_with("*vertices") || first.starts_with("*network")) return "pajek";
  if (first.starts_with('{') || (first.starts_with('[') && first.find_first_of("[{", 1) == 1) ||
      first == "[")
    return "json";
  if (first.starts_with("graph") || first.starts_with("creator") || first.starts_with("version")) {
    for (std::size_t at = 0; (at = lower.find("graph", at)) != std::string::npos; ++at) {
      const std::size_t next = lower.find_first_not_of(" \t\n", at + 5);
      if (next != std::string::npos && lower[next] == '[') return "gml";
    }
  }
  return {};
}

/// Under a header of counts, line i lists j exactly when line j lists i.
bool looks_like_metis(std::string_view sample, bool is_all) {
  std::vector<std::vector<std::uint64_t>> lines;
  for (Fields fields; !sample.empty();) {
    const std::string_view line = take_line(sample);
    if (is_comment(line, "%")) continue;
    if (!fields.split(line, kBlanks)) return false;
    lines.emplace_back();
    for (const std::string_view cell : fields.all())
      lines.back().push_back(parse_whole(cell).value_or(0));
    if (lines.size() > 1) std::ranges::sort(lines.back());
  }
  if (lines.size() < 4 || lines[0].size() < 2 || lines[0].size() > 3 ||
      (lines[0].size() == 3 && lines[0][2] != 0))
    return false;
  std::uint64_t ends = 0;
  std::uint64_t mirrored = 0;
  for (std::size_t i = 1; i < lines.size(); ends += lines[i++].size()) {
    for (const std::uint64_t j : lines[i]) {
      if (j == 0 || j == i || j > lines[0][0] ||
          (j < lines.size() && !std::ranges::binary_search(lines[j], i)))
        return false;
      mirrored += j < lines.size() ? 1 : 0;
    }
  }
  return is_all ? ends == 2 * lines[0][1] && ends == mirrored && ends != 0 &&
                      lines[0][0] <= lines.size()
                : mirrored >= 10;
}

/// Rows of many lengths, each for another vertex, and all whole numbers or none.
bool looks_like_adjacency(std::span<const SampleRow> rows) {
  std::set<std::size_t> lengths;
  std::set<std::string_view> sources;
  std::set<bool> kinds;
  for (const SampleRow& row : rows) {
    lengths.insert(row.cells.size());
    sources.insert(row.cells[0]);
    for (const std::string& cell : row.cells) kinds.insert(parse_whole(cell).has_value());
    if (std::ranges::any_of(row.cells,
                            [](const std::string& cell) { return cell.starts_with('{'); }))
      return false;
  }
  return lengths.size() >= 3 && *lengths.rbegin() >= 4 && sources.size() == rows.size() &&
         kinds.size() == 1;
}

/// A middle column of a few words, between two that share their values.
bool looks_like_sif(std::span<const SampleRow> rows) {
  std::array<std::set<std::string_view>, 3> columns;
  for (const SampleRow& row : rows) {
    if (row.cells.size() < 3 || parse_real(row.cells[1])) return false;
    for (std::size_t i = 0; i < 3; ++i) columns[i].insert(row.cells[i]);
  }
  const auto is_source = [&](std::string_view value) { return columns[0].contains(value); };
  return rows.size() >= 5 * columns[1].size() && std::ranges::none_of(columns[1], is_source) &&
         std::ranges::any_of(columns[2], is_source);
}

}  // namespace

void check_choice(std::string_view option, std::string_view value,
                  std::initializer_list<std::string_view> choices) {
  if (std::ranges::find(choices, value) != choices.end()) return;
  fail(Fault::usage, "{} cannot be {}; choose from {}", mention(option), excerpt(value),
       fmt::join(choices, ", "));
}

std::string extension_of(const std::filesystem::path& path) {
  const std::string last = lower_case(path.extension().string());
  return last == ".gz" || last == ".zst" ? lower_case(path.stem().extension().string()) : last;
}

std::string_view format_by_name(const std::filesystem::path& path) {
  static const std::map<std::string, std::string_view> kFormats = {
      {".adj", "adjacency"},   {".adjlist", "adjacency"}, {".csv", "csv"},
      {".dat", "dat"},         {".gml", "gml"},           {".graph", "metis"},
      {".graphml", "graphml"}, {".metis", "metis"},       {".mtx", "mtx"},
      {".net", "pajek"},       {".paj", "pajek"},         {".pcma", "binary"},
      {".sif", "sif"}};
  const auto found = kFormats.find(extension_of(path));
  return found != kFormats.end() ? found->second : "edges";
}

std::string_view recognise_text(const TextReader& text, const ReadOptions& options,
                                std::vector<std::string>& notes) {
  const std::string_view declared = declared_format(text.sample());
  if (declared == "json")
    fail(Fault::input,
         "{}: this is JSON, which is not read as a graph; save it as an edge list or GraphML",
         text.name());
  if (!declared.empty()) return declared;
  if (!options.columns.empty()) return "edges";

  // A format that declares itself is not taken by name alone, and neither is a binary one.
  const std::string_view named = format_by_name(text.name());
  if (named == "adjacency" || named == "sif" || named == "metis" || named == "mtx") return named;
  const auto rows =
      sample_rows(text.sample(), choose_separator(text.sample(), options), options.comments);
  std::string_view guess = "edges";
  if (looks_like_metis(text.sample(), text.is_all_sampled())) {
    guess = "metis";
  } else if (looks_like_adjacency(rows)) {
    guess = "adjacency";
  } else if (looks_like_sif(rows)) {
    guess = "sif";
  }
  if (guess != "edges")
    notes.push_back(advice("took the format to be {}; `input_format` changes that", guess));
  return guess;
}

}  // namespace pcma
