#include "covers/cover_table.hpp"

#include "core/advice.hpp"
#include "core/text.hpp"
#include "graph/labels.hpp"
#include "io/fields.hpp"
#include "tables/dialect.hpp"
#include "tables/header.hpp"
#include "tables/names.hpp"

namespace pcma {
namespace {

// The first words of columns' names. The last kind names communities only where nothing else could.
constexpr std::string_view kVertexWords = "vertex node id name label";
constexpr std::string_view kCommunityWords = "community cluster group module modularity membership";
constexpr std::string_view kMethodWords =
    "leiden louvain infomap seurat walktrap kmeans clusters partition comm";
constexpr std::string_view kKindWords = "label class category type club family complex block";

constexpr std::size_t kMostTitleRows = 5;

std::vector<std::size_t> columns_starting(const SampleRow& header, std::string_view words) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < header.width(); ++i) {
    if (is_among(lower_case(header[i].substr(0, header[i].find_first_of(" _."))), words))
      columns.push_back(i);
  }
  return columns;
}

bool repeats(const Column& column) { return 3 * column.values.size() <= 2 * column.filled; }

/// R puts no cell above its row names. Nor may a header above a last column of weights.
bool lacks_first_name(const SampleRow& header, SampleRows body) {
  if (narrowest(body) <= header.width()) return false;
  const Columns columns(2, body);
  return columns_starting(header, kVertexWords).empty() ||
         (columns[0].rises && !repeats(columns[1]));
}

/// As we list a community's members.
bool is_in_label_order(const SampleRow& row) {
  return std::ranges::is_sorted(row.cells, label_less);
}

CoverTable under_header(const SampleRow& header, SampleRows body) {
  CoverTable table{body.empty() ? header.line + 1 : body.front().line};
  table.header = header;
  if (lacks_first_name(header, body)) table.header.cells.emplace(table.header.cells.begin());
  // Only in our own table. Elsewhere a "level" may be any fact about a vertex.
  if (column_called("belonging", table.header)) table.level = column_called("level", table.header);
  return table;
}

/// The first column, unless another is named for the vertices, or the first only counts the rows or
/// repeats a few values.
std::size_t vertex_column(const CoverTable& table, const Columns& columns) {
  const bool is_first_taken = table.community == 0;
  const bool has_row_names = !is_first_taken && !columns[0].has_numbers() && columns[0].is_unique();
  if (table.header[0] == "vertex ID" && table.header[1] == "name") return 1;  // From igraph.
  for (const std::size_t named : columns_starting(table.header, kVertexWords)) {
    if (named != table.community && (!has_row_names || !repeats(columns[named]))) return named;
  }
  const bool is_index = table.header[0].empty() && columns[0].rises && table.community != 1 &&
                        !columns[1].has_measures() && !names_a_count(table.header[1]) &&
                        (columns[1].has_numbers() ? columns[1].is_unique() : !repeats(columns[1]));
  const std::size_t first = is_first_taken || is_index ? 1 : 0;
  // There are more vertices than communities.
  const auto could_be_vertices = [&](std::size_t column) {
    return columns[column].values.size() > columns[table.community].values.size() &&
           !columns[column].has_measures() && !names_a_count(table.header[column]);
  };
  for (std::size_t column = first; columns[first].is_category() && column < columns.size();
       ++column) {
    if (could_be_vertices(column)) return column;
  }
  return first;
}

class CoverSniffer {
 public:
  CoverSniffer(SampleRows rows, const SampleRow& comment, std::string_view file)
      : rows_(rows), comment_(comment), file_(file) {}

  CoverTable by_choice(const ReadOptions& options) const {
    Fields wanted;
    if (!wanted.split(options.cover_columns, ',') || wanted.size() != 2)
      fail(Fault::usage, "`cover_columns` takes VERTEX,COMMUNITY, not {}",
           excerpt(options.cover_columns));
    const bool are_numbers = parse_whole(wanted[0]) && parse_whole(wanted[1]);
    for (CoverTable& table : are_numbers ? std::vector{layout(options)} : headed_tables()) {
      const auto vertex = column_called(wanted[0], table.header);
      const auto community = column_called(wanted[1], table.header);
      if (!vertex || !community) continue;
      table.vertex = *vertex;
      table.community = *community;
      return table;
    }
    Place{file_}.fail("no header has both of {}; `cover_columns` also takes numbers",
                      excerpt(options.cover_columns));
  }

  std::optional<CoverTable> by_names() const {
    for (CoverTable& table : headed_tables()) {
      auto named = columns_starting(table.header, kCommunityWords);
      const bool names_both =
          !named.empty() && !columns_starting(table.header, kVertexWords).empty();
      if (named.empty()) named = columns_starting(table.header, kMethodWords);
      const std::size_t index = table.header[0].empty() ? 1 : 0;
      if (named.empty() && table.header.width() <= 2 + index) {
        named = columns_starting(table.header, kKindWords);
        std::erase(named, 0);
      }
      if (named.empty() || table.header.width() < 2) continue;

      const SampleRows body = body_from(table.first_line);
      if (!names_both && (body.size() < 3 || widest(body) > table.header.width())) continue;
      const Columns columns(table.header.width(), body);
      // In a list, a member may happen to have such a name.
      if (!names_both &&
          (!repeats(columns[named[0]]) || 2 * columns[named[0]].filled < body.size() ||
           recurs_exactly(table.header[named[0]], body)))
        continue;
      if (!names_both && named.size() > 1) refuse_choice(table, columns, {named[0], named[1]});
      table.community = named[0];
      table.vertex = vertex_column(table, columns);
      return table;
    }
    return std::nullopt;
  }

  std::optional<CoverTable> by_looks() const {
    const SampleRows body = body_of(rows_);
    const std::size_t width = widest(body);
    if (rows_.size() < 4 || width < 2) return std::nullopt;
    if (width > 2 && std::ranges::all_of(rows_, is_in_label_order)) return std::nullopt;
    const bool has_header = looks_like_header(rows_);
    CoverTable table = has_header ? under_header(rows_.front(), rows_.subspan(1)) : CoverTable();
    if (has_header && counts_from_zero(table.header, 1) && width > 3) return std::nullopt;
    if (narrowest(has_header ? body : rows_) != width || (!has_header && widest(rows_) != width))
      return std::nullopt;
    if (width == 2 && !has_header) return std::nullopt;

    const Columns columns(width, rows_.subspan(has_header ? 1 : 0));
    if (width == 2) {
      // There are more vertices than communities.
      if (columns[0].values.size() < columns[1].values.size())
        std::swap(table.vertex, table.community);
      return table;
    }
    if (width == 3 && columns[2].has_measures() && !columns[1].has_measures()) return table;
    if (width == 3 && columns[0].has_numbers() && columns[0].is_unique() && !repeats(columns[1]) &&
        repeats(columns[2])) {
      table.vertex = 1;
      table.community = 2;
      return table;
    }
    if (has_header && !counts_from_zero(table.header, 1))
      refuse_choice(table, columns, {width - 2, width - 1});
    return std::nullopt;
  }

 private:
  static bool recurs_exactly(std::string_view cell, SampleRows body) {
    return std::ranges::any_of(
        body, [&](const SampleRow& row) { return std::ranges::count(row.cells, cell) != 0; });
  }

  SampleRows body_from(std::uint64_t line) const {
    return {std::ranges::lower_bound(rows_, line, {}, &SampleRow::line), rows_.end()};
  }

  /// One for each row that could be a header. A title may stand above it.
  std::vector<CoverTable> headed_tables() const {
    std::vector<CoverTable> tables;
    for (std::size_t i = 0; i < std::min(rows_.size(), kMostTitleRows); ++i)
      tables.push_back(under_header(rows_[i], rows_.subspan(i + 1)));
    if (!rows_.empty() && comment_.width() == widest(rows_) && comment_.width() == narrowest(rows_))
      tables.push_back(under_header(comment_, rows_));
    return tables;
  }

  static bool looks_like_header(SampleRows rows) {
    if (rows.size() < 2) return false;
    const SampleRow& first = rows.front();
    const SampleRows body = rows.subspan(1);
    const std::size_t shift = narrowest(body) == first.width() + 1 ? 1 : 0;
    const auto heads_numbers = [&](std::size_t i) {
      return !is_numeric(first[i]) && is_numeric_column(body, i + shift) &&
             (i + shift != 0 || first.width() == 2);
    };
    bool is_header = first[0].empty() ||
                     (counts_from_zero(first, 0) && !is_numeric(body.front()[0])) ||
                     (first.width() == 2 && !columns_starting(first, kKindWords).empty() &&
                      !recurs(first, 0, body) && !recurs(first, 1, body));
    for (std::size_t i = 0; i < first.width(); ++i) is_header = is_header || heads_numbers(i);
    return is_header;
  }

  /// Where the table starts, for columns that are chosen by number.
  CoverTable layout(const ReadOptions& options) const {
    if (options.header == "no" || rows_.empty()) return {};
    // Under a title, the header is the first row as wide as the table.
    const SampleRow* first = rows_.data();
    while (first < body_of(rows_).data() && first->width() + 1 < narrowest(body_of(rows_))) ++first;
    const SampleRows table(first, std::to_address(rows_.end()));
    const bool has_header = options.header == "yes" || looks_like_header(table) ||
                            !columns_starting(*first, kCommunityWords).empty() ||
                            !columns_starting(*first, kMethodWords).empty();
    return has_header ? under_header(*first, table.subspan(1)) : CoverTable();
  }

  [[noreturn]] void refuse_choice(CoverTable table, const Columns& columns,
                                  std::array<std::size_t, 2> choices) const {
    const auto offer = [&](std::size_t community) {
      table.community = community;
      const std::size_t vertex = vertex_column(table, columns);
      return advice("`cover_columns` {},{} for {} by {}", vertex + 1, community + 1,
                    table.header[vertex].empty() ? "the rows" : excerpt(table.header[vertex]),
                    excerpt(table.header[community]));
    };
    Place{file_, table.header.line}.fail(
        "more than one column could hold the communities; pass {}, or {}", offer(choices[0]),
        offer(choices[1]));
  }

  SampleRows rows_;
  const SampleRow& comment_;
  std::string_view file_;
};

}  // namespace

std::optional<CoverTable> find_cover_table(SampleRows rows, const SampleRow& comment,
                                           const ReadOptions& options, std::string_view file) {
  const CoverSniffer sniffer(rows, comment, file);
  if (!options.cover_columns.empty()) return sniffer.by_choice(options);
  const bool is_told = options.format == "table";
  if (options.format != "auto" && !is_told) return std::nullopt;
  if (options.header != "no") {
    if (auto table = sniffer.by_names()) return table;
  }
  if (is_told)
    return CoverTable{options.header == "no" || rows.empty() ? 1 : rows.front().line + 1};
  return options.header == "auto" ? sniffer.by_looks() : std::nullopt;
}

}  // namespace pcma
