#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "formats/count_line.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"
#include "tables/dialect.hpp"

namespace pcma {
namespace {

/// Reads a number that is its own key, and leaves `text` at the character after it.
bool take_number(const char*& text, EdgeBatch::Key& key) {
  const char* const start = text;
  std::uint64_t value = 0;
  for (unsigned digit = 0; (digit = *text - '0') < 10; ++text) value = 10 * value + digit;
  const auto length = text - start;
  key = static_cast<EdgeBatch::Key>(value);
  return length == 1 ||
         (length > 1 && length <= 10 && *start != '0' && value < EdgeBatch::kTextKey);
}

/// Signs that some labels start with a comment's mark.
struct Hashtags {
  std::uint64_t doubtful_lines = 0;  ///< Comments that could be edges.
  std::uint64_t first_among_edges = kNoLine;
  bool is_certain = false;

  void absorb(const Hashtags& other) {
    doubtful_lines += other.doubtful_lines;
    first_among_edges = std::min(first_among_edges, other.first_among_edges);
    is_certain = is_certain || other.is_certain;
  }

  void report(std::string_view file, std::vector<std::string>& notes) const {
    if (is_certain && first_among_edges != kNoLine) {
      Place{file, first_among_edges}.fail(
          "this could be a comment or an edge; pass `comments` '' for an edge, or delete the line");
    }
    if (doubtful_lines != 0) {
      notes.push_back(advice("skipped {} that could be edges; `comments` '' reads them",
                             counted(doubtful_lines, "comment line")));
    }
  }
};

/// One thread's parser.
class EdgeListParser {
 public:
  EdgeListParser(const Dialect& dialect, const ReadOptions& options, std::string_view file)
      : sink(options),
        place{file},
        dialect_(dialect),
        comments_(options.comments),
        weight_name_(options.weight_name),
        is_plain_(dialect.ends == kFirstTwo && !dialect.is_two_mode && !options.min_weight &&
                  !options.weighted &&
                  options.comments.find_first_of("0123456789") == std::string::npos),
        other_separator_(dialect.separator == kBlanks ? '\t' : dialect.separator) {}

  void parse(const TextBlock& block) {
    std::string_view text = block.text();
    for (place.line = block.first_line; place.line < dialect_.first_line && !text.empty();
         ++place.line)
      take_line(text);
    while (!text.empty()) {
      if (is_plain_) take_plain_lines(text);
      if (!text.empty()) take_row(text);
    }
  }

  void parse_row(const SampleRow& row) {
    place.line = row.line;
    const std::string line =
        fmt::format("{}", fmt::join(row.cells, std::string(1, dialect_.separator)));
    std::string_view text = line;
    take_row(text);
  }

  EdgeSink sink;
  Place place;
  Hashtags hashtags;
  std::uint64_t rows_without_ends = 0;

 private:
  // Lines of two small numbers and perhaps a weight, as nearly all lines of a large file are.
  void take_plain_lines(std::string_view& text) {
    const char* const end = text.data() + text.size();
    const char* line = text.data();
    EdgeBatch::Key source = 0;
    EdgeBatch::Key target = 0;
    for (const char* at = line; line != end; line = ++at, ++place.line) {
      if (!take_number(at, source) || (*at != dialect_.separator && *at != other_separator_)) break;
      ++at;
      if (!take_number(at, target) || (*at != '\n' && !skip_weight(at))) break;
      sink.batch.add_edge(source, target);
    }
    text = {line, end};
  }

  /// Passes a last cell of digits that goes unused.
  bool skip_weight(const char*& at) {
    if (*at != dialect_.separator && *at != other_separator_) return false;
    const char* const start = ++at;
    while ((*at >= '0' && *at <= '9') || *at == '.') ++at;
    if (*at != '\n' || at == start) return false;
    sink.weighted += dialect_.weight == 2 || dialect_.max_cells == 2 ? 1 : 0;
    return true;
  }

  void take_row(std::string_view& text) {
    row_ = text.substr(0, text.find('\n'));
    if (is_comment(row_, comments_)) {
      inspect_comment(trim(take_line(text)));
      ++place.line;
      return;
    }
    if (!fields_.take_row(text, dialect_.separator))
      place.fail("a quoted cell is not closed where it should end");
    if (!fields_.empty()) add_edge();
    place.line += fields_.lines();
  }

  void inspect_comment(std::string_view line) {
    if (line.size() < 2 || std::isalnum(static_cast<unsigned char>(line[1])) == 0 ||
        !fields_.split(line, dialect_.separator) || fields_.size() < 2)
      return;
    ++hashtags.doubtful_lines;
    const bool ends_like_an_edge = dialect_.has_attributes && line.ends_with('}');
    hashtags.is_certain = hashtags.is_certain || ends_like_an_edge;
    if (ends_like_an_edge || place.line > dialect_.first_row.line)
      hashtags.first_among_edges = std::min(hashtags.first_among_edges, place.line);
  }

  void add_edge() {
    std::string_view source = fields_[dialect_.ends[0]];
    std::string_view target = fields_[dialect_.ends[1]];
    if (dialect_.interaction) {
      const std::string joint = fmt::format(" ({}) ", fields_[*dialect_.interaction]);
      source = source.substr(0, source.find(joint));
      target.remove_prefix(std::min(target.size(), source.size() + joint.size()));
    }
    if (source.empty() || target.empty()) return refuse_or_skip(source.empty() ? target : source);
    if (fields_[0] == "Total" && is_numeric(dialect_.first_row[0]))
      place.fail("this is a row of totals, and no edge; delete it");
    if (dialect_.max_cells != 0 && fields_.size() > dialect_.max_cells) check_long_row();
    hashtags.is_certain = hashtags.is_certain || is_comment(target, comments_);
    sink.add(key_of(source, Side::left), key_of(target, Side::right), weight(), place);
  }

  /// A sheet may number or colour rows in which no one has entered an edge yet.
  void refuse_or_skip(std::string_view only_end) {
    if (only_end.empty() && place.line > dialect_.first_row.line &&
        fields_.size() > std::ranges::max(dialect_.ends)) {
      ++rows_without_ends;
      return;
    }
    place.fail("expected two vertices, found {}; pass `columns` or `separator` to choose them",
               only_end.empty() ? "none" : fmt::format("one ({})", excerpt(only_end)));
  }

  EdgeBatch::Key key_of(std::string_view label, Side side) {
    if (dialect_.has_float_ids && label.ends_with(".0")) label.remove_suffix(2);
    return dialect_.is_two_mode ? sink.batch.key_of(on_side(side, label))
                                : sink.batch.key_of(label);
  }

  std::string_view weight() const {
    if (!dialect_.weight || sink.counts_repeats) return {};
    const std::string_view cell = fields_[*dialect_.weight];
    if (!sink.keeps_weights) return cell;
    if (cell.starts_with('{')) return weight_in_attributes(row_, weight_name_);
    if (cell.empty())
      place.fail(
          "`weighted` needs a weight in column {}, and this edge has none; `columns` can name "
          "another, and `count_repeats` weighs an edge by its rows",
          *dialect_.weight + 1);
    // Unquoted, "2,250" is a cell too many.
    if (dialect_.separator == ',' && dialect_.header.width() == *dialect_.weight + 1 &&
        parse_whole(cell) && parse_whole(fields_[*dialect_.weight + 1]))
      place.fail("a comma cuts the weight {},{} in two; save it in quotes, or without the comma",
                 cell, fields_[*dialect_.weight + 1]);
    return cell;
  }

  // What follows two vertices may be a weight and a time, a remark, or NetworkX's attributes.
  void check_long_row() {
    const bool has_ends_first = dialect_.ends == kFirstTwo;
    const auto rest = fields_.all().subspan(has_ends_first ? 2 : dialect_.max_cells);
    const auto is_remark = [&](std::string_view cell) {
      return cell.starts_with('{') || (!dialect_.has_attributes && is_comment(cell, comments_));
    };
    const auto remark = std::ranges::find_if(rest, is_remark);
    const std::ptrdiff_t most_numbers = has_ends_first && !dialect_.has_attributes ? 2 : 0;
    if (remark - rest.begin() <= most_numbers && std::all_of(rest.begin(), remark, parse_real)) {
      sink.weighted += remark != rest.begin() && !dialect_.weight ? 1 : 0;
      return;
    }
    place.fail(
        "found {} cells where {} are expected; quote labels that hold spaces, or pass "
        "`separator`, `columns` or `input_format` adjacency",
        fields_.size(), dialect_.max_cells);
  }

  const Dialect& dialect_;
  std::string_view comments_;
  std::string_view weight_name_;
  bool is_plain_;
  char other_separator_;
  Fields fields_;
  std::string_view row_;
};

/// Every thread takes blocks of lines in turn.
ParsedGraph parse_blocks(TextReader& text, const Dialect& dialect, const ReadOptions& options,
                         const Context& context) {
  ParsedGraph parsed{std::vector(worker_count(context), EdgeSink(options)), Direction::unknown,
                     dialect.notes};
  parsed.is_table = true;
  Hashtags hashtags;
  std::uint64_t rows_without_ends = 0;
  std::atomic<std::uint64_t> edges = 0;
  std::mutex mutex;
  bool has_ended = false;
  std::exception_ptr failure;
  std::uint64_t failed_line = 0;
  for_chunks(during(context, "reading"), parsed.parts.size(), 1, [&](const Chunk& chunk) {
    TextBlock block;
    EdgeListParser parser(dialect, options, text.name());
    const auto take_block = [&] {
      const std::scoped_lock lock(mutex);
      parser.place.line = std::numeric_limits<std::uint64_t>::max();
      // It stays set if the reader throws, so that no one reads on from the middle of a line.
      if (failure || std::exchange(has_ended, true)) return false;
      has_ended = !text.next_block(block);
      return !has_ended;
    };
    try {
      while (take_block()) {
        if (chunk.worker == 0) text.report_progress();
        parser.place.line = block.first_line;
        text.decode(block);
        const std::uint64_t before = parser.sink.batch.edge_count();
        parser.parse(block);
        edges += parser.sink.batch.edge_count() - before;
        if (has_room_to_build(edges, options, context)) continue;
        const std::scoped_lock lock(mutex);
        parsed.dropped.absorb(parser.sink.batch);
      }
    } catch (...) {
      // The first bad line is the one to report, whichever thread gets to its own first.
      const std::scoped_lock lock(mutex);
      if (failure && failed_line < parser.place.line) return;
      failure = std::current_exception();
      failed_line = parser.place.line;
    }
    parsed.parts[chunk.index] = std::move(parser.sink);
    const std::scoped_lock lock(mutex);
    hashtags.absorb(parser.hashtags);
    rows_without_ends += parser.rows_without_ends;
  });
  if (failure) std::rethrow_exception(failure);
  hashtags.report(text.name(), parsed.notes);
  if (rows_without_ends != 0)
    parsed.notes.push_back(
        fmt::format("skipped {} with both ends empty", counted(rows_without_ends, "row")));
  return parsed;
}

std::string describe_table(const Dialect& dialect, const SampleRow& first, bool has_weights) {
  const auto column = [&](std::size_t index) { return name_column(index, dialect.header); };
  const auto [source, target] = dialect.ends;
  return fmt::format(
      "columns {} and {}{}; the first edge is {}{}, on line {}", column(source), column(target),
      has_weights && dialect.weight ? ", weights in " + column(*dialect.weight) : "",
      excerpt(first[source]), source == target ? "" : " to " + excerpt(first[target]), first.line);
}

}  // namespace

ParsedGraph read_edge_list(TextReader& text, const ReadOptions& options, const Context& context) {
  const Dialect dialect = sniff_edge_list(text, options);
  if (text.sample().find('"') != std::string::npos) text.keep_quotes_whole();
  ParsedGraph parsed = parse_blocks(text, dialect, options, context);
  const SampleRow* first = &dialect.first_row;
  if (const auto& held = dialect.held_row) {
    if (parsed.dropped.is_empty() && is_count_line(*held, parsed.parts, text.name())) {
      parsed.notes.push_back(
          advice("took line {} as the counts of vertices and edges; `header` no makes it an edge",
                 held->line));
    } else {
      EdgeListParser parser(dialect, options, text.name());
      parser.parse_row(*(first = &*held));
      parsed.parts.push_back(std::move(parser.sink));
    }
  }
  const bool has_plain_labels =
      !dialect.is_two_mode || (options.format == "bipartite" && drop_needless_sides(parsed.parts));
  if (!has_plain_labels)
    parsed.notes.push_back(two_mode_note("first column", "second") +
                           advice("; `input_format` edges joins them"));
  if (options.on_table && first->width() != 0)
    options.on_table(describe_table(
        dialect, *first, (options.weighted || options.min_weight) && !options.count_repeats));
  return parsed;
}

}  // namespace pcma
