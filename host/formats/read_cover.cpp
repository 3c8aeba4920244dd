#include <map>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "formats/dialect.hpp"
#include "formats/graphml.hpp"
#include "formats/recognise.hpp"
#include "formats/result_json.hpp"
#include "formats/write_cover.hpp"
#include "graph/cover.hpp"
#include "graph/labels.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// The cells of a file, as indices into `words`.
struct WordRows {
  LabelTable words;
  Ragged<std::uint32_t> rows;
  bool has_header = false;                 ///< Then each row is a vertex and its community.
  std::vector<std::uint64_t> levels = {};  ///< Of each row, if the header names such a column.

  std::string_view word(std::uint32_t index) const { return label_at(words.labels(), index); }
};

/// Builds a cover from its memberships, in any order.
class CoverBuilder {
 public:
  void add(std::string_view vertex, std::string_view community) {
    auto found = communities_.find(community);
    if (found == communities_.end())
      found = communities_.emplace(community, std::vector<VertexId>()).first;
    found->second.push_back(labels_.add(vertex));
  }

  LabelledCover finish() && {
    LabelledCover cover;
    for (auto& [name, members] : communities_) add_community(members, cover.members);
    cover.labels = labels_.strings();
    return cover;
  }

 private:
  struct LabelOrder {
    using is_transparent = void;
    bool operator()(std::string_view a, std::string_view b) const { return label_less(a, b); }
  };
  LabelTable labels_;
  std::map<std::string, std::vector<VertexId>, LabelOrder> communities_;
};

/// The columns of the vertex and the community, if `cells` are a table's header.
std::optional<std::array<std::size_t, 2>> header_columns(std::span<const std::string_view> cells) {
  const auto column_of = [&](std::initializer_list<std::string_view> names) -> std::size_t {
    const auto is_named = [&](std::string_view cell) {
      const std::string name = lower_case(cell);
      return std::ranges::find(names, name.substr(0, name.find_first_of(" _"))) != names.end();
    };
    return std::ranges::find_if(cells, is_named) - cells.begin();
  };
  const std::array columns = {
      column_of({"vertex", "node", "id", "name", "label"}),
      column_of({"community", "cluster", "group", "module", "modularity", "membership"})};
  return std::ranges::max(columns) < cells.size() ? std::optional(columns) : std::nullopt;
}

// Only in our own table. Elsewhere a "level" may be any fact about a vertex.
std::optional<std::size_t> column_of_levels(std::span<const std::string_view> cells) {
  const auto found = std::ranges::find(cells, "level", lower_case);
  if (found == cells.end() || std::ranges::find(cells, "belonging", lower_case) == cells.end())
    return {};
  return found - cells.begin();
}

std::uint64_t parse_level(std::string_view text, const Place& place) {
  if (text.ends_with(".0")) text.remove_suffix(2);  // As pandas may save a whole number.
  const std::uint64_t level = parse_whole(text).value_or(0);
  if (level == 0) place.fail("expected a level from 1, found {}", excerpt(text));
  return level;
}

WordRows read_words(TextReader& text, const ReadOptions& options) {
  const bool is_own_table =
      text.sample().starts_with(kTableHeader) || text.sample().starts_with(kLevelTableHeader);
  const char separator = is_own_table ? ',' : choose_list_separator(text.sample(), options);
  text.keep_quotes_whole();
  WordRows table;
  Fields fields;
  std::vector<std::uint32_t> row;
  std::optional<std::array<std::size_t, 2>> columns;
  std::optional<std::size_t> level_column;
  const bool may_have_header =
      (options.format == "auto" || options.format == "table") && options.header != "no";
  for (TextBlock block; text.next_block(block);) {
    text.decode(block);
    Place place{text.name(), block.first_line};
    for (std::string_view rest = block.text(); !rest.empty(); ++place.line) {
      if (is_comment(rest.substr(0, rest.find('\n')), options.comments) ||
          (place.line == 1 && rest.starts_with("sep="))) {
        take_line(rest);
        continue;
      }
      if (!fields.take_row(rest, separator))
        place.fail("a quoted cell is not closed where it should end");
      place.line += fields.lines() - 1;
      // A title may stand above the header.
      if (may_have_header && !columns && table.rows.size() < 5)
        columns = header_columns(fields.all());
      if (columns && !table.has_header) {
        table = {{}, {}, true};
        level_column = column_of_levels(fields.all());
        continue;
      }
      row.clear();
      for (std::size_t i = 0; i < (columns ? 2 : fields.size()); ++i) {
        const std::string_view cell = fields[columns ? (*columns)[i] : i];
        if (!cell.empty()) row.push_back(table.words.add(cell));
      }
      if (row.size() == 1 && (columns || options.format == "table"))
        place.fail("expected a vertex and its community");
      if (row.empty()) continue;
      table.rows.push_back(row);
      if (level_column) table.levels.push_back(parse_level(fields[*level_column], place));
    }
  }
  return table;
}

// A vertex a line has far more lines than communities. A name is a word unlike any member.
std::string_view guess_layout(const WordRows& table) {
  if (table.has_header) return "table";
  std::vector<std::uint8_t> is_first(table.words.size());
  std::vector<std::uint8_t> is_later(table.words.size());
  std::size_t longer_rows = 0;
  for (const auto row : table.rows) {
    is_first[row[0]] = 1;
    for (const std::uint32_t word : row.subspan(1)) is_later[word] = 1;
    longer_rows += row.size() > 1 ? 1 : 0;
  }
  const std::size_t rows = table.rows.size();
  const std::size_t firsts = std::ranges::count(is_first, 1);
  const std::size_t laters = std::ranges::count(is_later, 1);
  const bool are_pairs = table.rows.values().size() == 2 * rows;
  if (rows != 0 && longer_rows == rows && (firsts == rows || are_pairs) && 3 * laters <= 2 * firsts)
    return "memberships";
  if (firsts != rows || laters == 0) return "lines";

  const auto stem = [&](std::uint32_t word) {
    return table.word(word).substr(0, table.word(word).find_first_of("0123456789"));
  };
  const std::string_view first_stem = stem(table.rows[0][0]);
  bool shares_stem = rows > 1 || lower_case(first_stem).starts_with("c");
  bool over_numbers = true;
  for (std::uint32_t word = 0; word < table.words.size(); ++word) {
    const bool is_numbered = stem(word) == first_stem && stem(word) != table.word(word);
    shares_stem = shares_stem && !first_stem.empty() && is_numbered == (is_first[word] != 0) &&
                  is_first[word] != is_later[word];
    over_numbers =
        over_numbers && parse_real(table.word(word)).has_value() == (is_first[word] == 0);
  }
  return shares_stem || over_numbers ? "named" : "lines";
}

std::vector<LabelledCover> arrange(const WordRows& table, std::string_view layout,
                                   const ReadOptions& options) {
  std::map<std::uint64_t, CoverBuilder> builders;
  const bool skips_header =
      options.header == "yes" || (layout == "table" && options.header == "auto");
  const std::size_t first_row = skips_header && !table.has_header ? 1 : 0;
  for (std::size_t i = first_row; i < table.rows.size(); ++i) {
    const auto row = table.rows[i];
    CoverBuilder& builder = builders[table.levels.empty() ? 1 : table.levels[i]];
    std::string_view first = table.word(row[0]);
    if (layout == "table") {
      if (first.starts_with(kTextMark) &&
          (is_formula(first.substr(1)) || first.substr(1).starts_with(kTextMark)))
        first.remove_prefix(1);
      builder.add(first, table.word(row[1]));
    } else if (layout == "memberships") {
      Fields names;
      for (const std::uint32_t cell : row.subspan(1)) {
        const bool are_numbers =
            names.split(table.word(cell), kBlanks) && std::ranges::all_of(names.all(), is_number);
        if (!are_numbers) builder.add(first, table.word(cell));
        for (const std::string_view name : names.all().first(are_numbers ? names.size() : 0))
          builder.add(first, name);
      }
    } else {
      const std::string name = std::to_string(i);
      for (const std::uint32_t cell : row.subspan(layout == "named" ? 1 : 0))
        builder.add(table.word(cell), name);
    }
  }
  std::vector<LabelledCover> levels;
  for (auto& [level, builder] : builders) levels.push_back(std::move(builder).finish());
  if (levels.empty()) levels.emplace_back();
  return levels;
}

LabelledCover read_annotated_graph(TextReader& text) {
  CoverBuilder builder;
  bool has_key = false;
  Fields names;
  parse_graphml(text, [&](GraphmlItem& item) {
    for (const char* key : {"communities", "community", "modularity_class", "modularity class"}) {
      if (!item.is_node || !item.data.contains(key)) continue;
      has_key = true;
      if (!names.split(item.data[key], kBlanks))
        item.place.fail("expected the names of communities");
      for (const std::string_view name : names.all())
        builder.add(item.data.contains("name") ? item.data["name"] : item.attributes["id"], name);
      return;
    }
  });
  if (!has_key)
    fail(Fault::input, R"({}: no node has data named "communities" or "community")", text.name());
  return std::move(builder).finish();
}

}  // namespace

LoadedLevels read_levels(const std::filesystem::path& path, const ReadOptions& options,
                         const Context& context) {
  check_choice("cover_format", options.format,
               {"auto", "lines", "named", "memberships", "table", "json", "graphml"});
  Input input(path);
  TextReader text(input, options.encoding, context);
  const std::string_view head =
      std::string_view(text.sample())
          .substr(std::min(text.sample().find_first_not_of(" \t\n"), text.sample().size()));
  const bool is_auto = options.format == "auto";
  LoadedLevels loaded;
  if (options.format == "json" || (is_auto && head.starts_with('{'))) {
    loaded = read_result_json(text);
  } else if (options.format == "graphml" ||
             (is_auto && (head.starts_with("<?xml") || head.starts_with("<graphml")))) {
    loaded.levels.push_back(read_annotated_graph(text));
  } else {
    const WordRows table = read_words(text, options);
    const std::string_view layout = is_auto ? guess_layout(table) : options.format;
    loaded.levels = arrange(table, layout, options);
    if (!table.levels.empty() && std::ranges::max(table.levels) != loaded.levels.size())
      loaded.notes.push_back(
          fmt::format("the levels of {} have gaps up to {}, and are numbered anew", text.name(),
                      std::ranges::max(table.levels)));
    if (is_auto && (layout == "named" || layout == "memberships")) {
      loaded.notes.push_back(
          advice("took each line of {} as {}; `cover_format` changes that", text.name(),
                 layout == "named" ? "a name and its members" : "a vertex and its communities"));
    }
  }
  text.add_notes(loaded.notes);
  loaded.notes = spell(std::move(loaded.notes), context);
  return loaded;
}

LoadedCover read_cover(const std::filesystem::path& path, const ReadOptions& options,
                       const Context& context) {
  auto [levels, chosen, notes] = read_levels(path, options, context);
  if (levels.size() > 1) notes.push_back(fmt::format("took level {} of {}", chosen, levels.size()));
  return {std::move(levels[chosen - 1]), std::move(notes)};
}

}  // namespace pcma
