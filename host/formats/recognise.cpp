#include "formats/recognise.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "formats/foreign.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"
#include "io/read_json.hpp"
#include "io/xml.hpp"
#include "tables/header.hpp"
#include "tables/matrix_layout.hpp"
#include "tables/names.hpp"
#include "tables/separator.hpp"

namespace pcma {
namespace {

/// The character that follows "graph" and perhaps a name: "[" in GML, and "{" in DOT.
char after_graph(std::string_view text) {
  const auto skip_to = [&](std::size_t at) { text.remove_prefix(std::min(at, text.size())); };
  const auto skip_blanks = [&] { skip_to(text.find_first_not_of(" \t\n")); };
  skip_to(text.find("graph") + 5);
  skip_blanks();
  if (text.starts_with('[')) return '[';
  skip_to(text.starts_with('"') ? text.find('"', 1) + 1 : text.find_first_of(" \t\n{"));
  skip_blanks();
  return text.starts_with('{') && !text.starts_with("{'") && !text.starts_with("{}\n") ? '{' : ' ';
}

/// The format that the first line of `text` declares. It is in lower case.
std::string_view format_by_mark(std::string_view text) {
  const std::string_view line = trim(text.substr(0, text.find('\n')));
  const std::string_view word = line.substr(0, line.find_first_of(" \t,;[{\""));
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  if (line.starts_with('%') && line.find("matrixmarket") <= 3) return "mtx";
  if (is_among(word, "*vertices *network *edges *arcs *links")) return "pajek";
  if (line.starts_with("nodedef>")) return "gdf";
  if (word == "dl" && (has("n=") || has("n =") || has("nr=") || has("nr =") || has("data:")))
    return "dl";
  if (Fields fields; word == "p" && fields.split(line, kBlanks) && fields.size() >= 4 &&
                     is_among(fields[1], "edge edges col clq sp max min asn tw td cep ds"))
    return "dimacs";
  if (is_among(word, "graph digraph strict") && has("graph") && after_graph(text) == '{')
    return "dot";
  if (is_among(word, "graph creator version") && line.find("graph") != std::string_view::npos &&
      (after_graph(text) == '[' || line.find("graph [") != std::string_view::npos))
    return "gml";
  if (line.starts_with("{\"")) return "json";
  const std::string root = line.starts_with('<') ? xml_root(text) : "";
  return root == "graphml" ? "graphml" : root == "gexf" ? "gexf" : "";
}

/// Whether `line` is blank, or a comment in any of these formats.
bool is_remark(std::string_view line) {
  return trim(line).empty() || is_comment(line, "#%/") || line == "c" || line.starts_with("c ");
}

bool has_only_remarks(std::string_view text) {
  while (!text.empty()) {
    if (!is_remark(take_line(text))) return false;
  }
  return true;
}

/// Distinct ids above a line with "#", and only those below it.
bool looks_like_tgf(std::string_view sample) {
  const std::size_t middle = sample.find("\n#\n");
  if (middle == std::string_view::npos) return false;
  std::set<std::string_view> ids;
  for (std::string_view nodes = sample.substr(0, middle); !nodes.empty();) {
    const std::string_view line = trim(take_line(nodes));
    if (is_comment(line, "#%")) return false;
    if (!line.empty() && !ids.insert(line.substr(0, line.find_first_of(" \t"))).second)
      return false;
  }
  const auto edges = sample_rows(sample.substr(middle), kBlanks, "#");
  return !edges.empty() && std::ranges::all_of(edges, [&](const SampleRow& row) {
    return ids.contains(row[0]) && ids.contains(row[1]);
  });
}

/// "# VERTEX" above single neighbours, or above neighbours with weights that head lists too.
bool looks_like_lgl(std::string_view sample) {
  const auto rows = sample_rows(sample, kBlanks, "");
  if (rows.empty() || rows.front()[0] != "#" || widest(rows) != 2) return false;
  std::set<std::string_view> heads;
  bool has_weights = false;
  for (const SampleRow& row : rows) {
    if (row[0] == "#" ? row.width() != 2 : row.width() == 2 && !is_numeric(row[1])) return false;
    if (row[0] == "#") heads.insert(row[1]);
    has_weights = has_weights || (row[0] != "#" && row.width() == 2);
  }
  const auto is_head = [&](const SampleRow& row) { return heads.contains(row[0]); };
  return !has_weights || (heads.size() >= 3 && std::ranges::any_of(rows, is_head));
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
  if (!rows.empty() && named_ends(rows.front()) && !recurs(rows.front(), 1, rows)) return false;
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
  // A table has a header, or further columns in every row.
  if (rows.empty() || narrowest(rows) > 3 || named_ends(rows.front()) ||
      starts_with_header(rows, {0, 2}))
    return false;
  std::array<std::set<std::string_view>, 3> columns;
  for (const SampleRow& row : rows) {
    if (row.width() < 3 || is_numeric(row[1])) return false;
    if (row.width() > 3 && is_numeric(row[3]) != is_numeric(row[2])) return false;
    for (std::size_t i = 0; i < 3; ++i) columns[i].insert(row.cells[i]);
  }
  const auto is_source = [&](std::string_view value) { return columns[0].contains(value); };
  return rows.size() >= 5 * columns[1].size() && std::ranges::none_of(columns[1], is_source) &&
         std::ranges::any_of(columns[2], is_source);
}

}  // namespace

void check_choice(std::string_view option, std::string_view value,
                  std::span<const std::string_view> choices) {
  if (std::ranges::find(choices, value) != choices.end()) return;
  fail(Fault::usage, "{} cannot be {}; choose from {}", mention(option), excerpt(value),
       fmt::join(choices, ", "));
}

std::string extension_of(const std::filesystem::path& path) {
  const std::string last = lower_case(path.extension().string());
  return is_among(last, ".gz .zst .bz2 .xz") ? lower_case(path.stem().extension().string()) : last;
}

std::string_view format_by_name(const std::filesystem::path& path) {
  static const std::map<std::string, std::string_view> kFormats = {
      {".adj", "adjacency"}, {".adjlist", "adjacency"},
      {".csv", "csv"},       {".dat", "dat"},
      {".gexf", "gexf"},     {".gml", "gml"},
      {".graph", "metis"},   {".graphml", "graphml"},
      {".metis", "metis"},   {".mtx", "mtx"},
      {".net", "pajek"},     {".paj", "pajek"},
      {".pcma", "binary"},   {".sif", "sif"}};
  const auto found = kFormats.find(extension_of(path));
  return found != kFormats.end() ? found->second : "edges";
}

void check_plain_name(const std::filesystem::path& path) {
  constexpr std::string_view kPromising =
      ".clu .cx .dl .dot .feather .ftree .g6 .gdf .gml .gmt .gv .h5 .h5ad .html .json .lgl .mat "
      ".metis .mmd .mtx .net .npy .npz .nwk .paj .parquet .pcma .pickle .pkl .rds .s6 .sif .tgf "
      ".tree .xls .xlsx .xml .yaml .yml";
  if (const std::string extension = extension_of(path); is_among(extension, kPromising)) {
    fail(Fault::usage, "{}: this is not written as {}; choose another ending, or a `format`",
         path.string(), extension);
  }
}

std::string_view declared_format(std::string_view sample) {
  if (is_like_json(sample)) return "json";
  if (networkx_banner(sample) > 1) return "adjacency";
  const std::string lower = lower_case(sample);
  std::string_view rest = lower;
  for (std::size_t lines = 0; !rest.empty() && lines < kMarkedLines;) {
    if (const std::string_view format = format_by_mark(rest); !format.empty()) return format;
    if (const std::size_t end = trim(rest).starts_with("/*") ? rest.find("*/") : std::string::npos;
        end != std::string::npos) {
      rest.remove_prefix(end + 2);
    } else {
      lines += is_remark(take_line(rest)) ? 0 : 1;
    }
  }
  return {};
}

std::string_view recognise_text(TextReader& text, const ReadOptions& options,
                                std::vector<std::string>& notes) {
  if (has_own_header(text.sample())) return "edges";
  if (has_only_remarks(text.sample())) text.lengthen_sample();
  if (const std::string_view declared = declared_format(text.sample()); !declared.empty())
    return declared;
  if (!options.columns.empty()) return "edges";
  refuse_foreign_text(text.sample(), text.name());

  // A format that declares itself is not taken by name alone, and neither is a binary one.
  const std::string extension = extension_of(text.name());
  const std::string_view named = format_by_name(text.name());
  if (named == "sif" || named == "metis") return named;
  if (extension == ".tgf") return "tgf";
  if (extension == ".lgl" && text.sample().starts_with("# ")) return "lgl";
  const auto rows =
      sample_rows(text.sample(), choose_separator(text.sample(), options), options.comments);
  if (named == "mtx" && (rows.empty() || rows.front().width() == 3)) return named;

  std::string_view guess = "edges";
  if (named != "adjacency" && looks_like_metis(text.sample(), text.is_all_sampled())) {
    guess = "metis";
  } else if (widest(rows) >= 3 && sniff_matrix(text, options).is_likely) {
    guess = "matrix";
  } else if (named == "adjacency") {
    return named;
  } else if (looks_like_tgf(text.sample())) {
    guess = "tgf";
  } else if (looks_like_lgl(text.sample())) {
    guess = "lgl";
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
