#include "core/advice.hpp"
#include "covers/readers.hpp"
#include "formats/foreign.hpp"
#include "formats/members.hpp"
#include "formats/recognise.hpp"
#include "io/fields.hpp"
#include "io/read_json.hpp"
#include "io/xml.hpp"
#include "tables/rows.hpp"

namespace pcma {
namespace {

bool is_tree_row(const SampleRow& row) {
  return row[0].find(':') != std::string_view::npos && !row[0].ends_with(':') &&
         row[0].find_first_not_of("0123456789:") == std::string_view::npos && is_numeric(row[1]) &&
         row.width() >= 3;
}

/// Where a set has no description, GSEA's files have "na" or an address.
bool is_gene_set(const SampleRow& row) {
  return row.width() >= 3 && (lower_case(row[1]) == "na" || row[1].starts_with("http"));
}

/// "rows" stands for all lists and tables.
std::string recognise_cover(const TextReader& text, const ReadOptions& options) {
  const std::string& sample = text.sample();
  const bool may_be_map = options.format == "named" || options.format == "memberships";
  if (options.format != "auto")
    return may_be_map && sample.starts_with('{') && is_like_json(sample) ? "json" : options.format;
  const bool is_quoted_as_json =
      sample.find("\":") != std::string::npos || sample.starts_with("[\"");
  if (!is_quoted_as_json && has_printed_lists(sample)) return "printed";
  if (is_like_json(sample)) return "json";
  if (std::string root = xml_root(sample); is_among(root, "graphml gexf")) return root;
  const auto words = sample_rows(sample, kBlanks, "#%");
  if (words.empty()) return "rows";
  if (is_among(lower_case(words.front()[0]), "*vertices *partition")) return "clu";
  if (is_tree_row(words.front()) && sample.find('"') != std::string::npos) return "tree";
  if (const std::string_view format = declared_format(sample); !format.empty()) {
    Place{text.name()}.fail(
        "this is a graph in the format {}, and no cover; only GraphML and GEXF hold both", format);
  }
  refuse_foreign_text(sample, text.name());
  const auto cells = sample_rows(sample, '\t', "#");
  const bool are_gene_sets = cells.size() > 1 && std::ranges::all_of(cells, is_gene_set) &&
                             !cells.front()[0].starts_with("http");
  return extension_of(text.name()) == ".gmt" || are_gene_sets ? "gmt" : "rows";
}

LoadedLevels parse_cover(TextReader& text, const ReadOptions& options) {
  const std::string format = recognise_cover(text, options);
  if (format == "json") return read_cover_json(text, options);
  if (format == "graphml" || format == "gexf") return {{read_annotated_graph(text, format)}};
  if (format == "printed") return read_printed_lists(text);
  if (format == "clu") return {{read_pajek_partition(text)}};
  if (format == "gmt") return {{read_gene_sets(text)}};
  return format == "tree" ? read_infomap_tree(text) : read_cover_rows(text, options);
}

}  // namespace

LoadedLevels read_levels(const std::filesystem::path& path, const ReadOptions& options,
                         const Context& context) {
  check_choice("cover_format", options.format,
               {"auto", "lines", "named", "memberships", "table", "json", "graphml", "gexf", "clu",
                "tree", "gmt"});
  Input input(path);
  std::vector<std::string> notes;
  open_sole_member(input, Sought::cover, notes);
  if (options.format == "auto") refuse_foreign_bytes(input.bytes().peek(1024), input.name());
  TextReader text(input, options.encoding, context);
  LoadedLevels loaded = parse_cover(text, options);
  input.check_rest();
  notes.insert(notes.end(), loaded.notes.begin(), loaded.notes.end());
  text.add_notes(notes);
  loaded.notes = spell(std::move(notes), context);
  return loaded;
}

LoadedCover read_cover(const std::filesystem::path& path, const ReadOptions& options,
                       const Context& context) {
  auto [levels, chosen, notes] = read_levels(path, options, context);
  if (levels.size() > 1) notes.push_back(fmt::format("took level {} of {}", chosen, levels.size()));
  return {std::move(levels[chosen - 1]), std::move(notes)};
}

}  // namespace pcma
