#include <algorithm>
#include <mutex>

#include "core/advice.hpp"
#include "core/text.hpp"
#include "formats/dialect.hpp"
#include "formats/parsed_graph.hpp"
#include "io/fields.hpp"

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

/// One thread's parser.
class EdgeListParser {
 public:
  EdgeListParser(const Dialect& dialect, const ReadOptions& options, std::string_view file)
      : sink(options),
        place{file},
        dialect_(dialect),
        comments_(options.comments),
        weight_key_(
            fmt::format("'{}':", options.weight_name.empty() ? "weight" : options.weight_name)),
        is_plain_(dialect.source == 0 && dialect.target == 1 && !options.min_weight &&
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

  EdgeSink sink;
  Place place;
  std::uint64_t doubtful_comments = 0;

 private:
  // Lines of two small numbers, as nearly all lines of a large file are.
  void take_plain_lines(std::string_view& text) {
    const char* const end = text.data() + text.size();
    const char* line = text.data();
    EdgeBatch::Key source = 0;
    EdgeBatch::Key target = 0;
    for (const char* at = line; line != end; line = ++at, ++place.line) {
      if (!take_number(at, source) || (*at != dialect_.separator && *at != other_separator_)) break;
      ++at;
      if (!take_number(at, target) || *at != '\n') break;
      sink.batch.add_edge(source, target);
    }
    text = {line, end};
  }

  void take_row(std::string_view& text) {
    if (const std::string_view line = text.substr(0, text.find('\n'));
        is_comment(line, comments_)) {
      const bool is_like_a_label =
          trim(line).size() > 1 && std::isalnum(static_cast<unsigned char>(trim(line)[1])) != 0;
      doubtful_comments +=
          is_like_a_label && fields_.split(line, dialect_.separator) && fields_.size() > 1 ? 1 : 0;
      take_line(text);
      ++place.line;
      return;
    }
    if (!fields_.take_row(text, dialect_.separator))
      place.fail("a quoted cell is not closed where it should end");
    if (!fields_.empty()) add_edge();
    place.line += fields_.lines();
  }

  void add_edge() {
    std::string_view source = fields_[dialect_.source];
    std::string_view target = fields_[dialect_.target];
    if (dialect_.interaction) {
      const std::string joint = fmt::format(" ({}) ", fields_[*dialect_.interaction]);
      source = source.substr(0, source.find(joint));
      target.remove_prefix(std::min(target.size(), source.size() + joint.size()));
    }
    if (source.empty() || target.empty()) {
      place.fail("expected two vertices, found {}; pass `columns` or `separator` to choose them",
                 source.empty() && target.empty()
                     ? "none"
                     : fmt::format("one ({})", excerpt(source.empty() ? target : source)));
    }
    if (dialect_.max_cells != 0 && fields_.size() > dialect_.max_cells) check_long_row();
    sink.add(sink.batch.key_of(source), sink.batch.key_of(target), weight(), place);
  }

  std::string_view weight() const {
    if (!dialect_.weight) return {};
    const std::string_view cell = fields_[*dialect_.weight];
    if (!sink.keeps_weights) return cell;
    if (cell.starts_with('{')) return weight_among_attributes();
    if (cell.empty())
      place.fail(
          "`weighted` needs a weight in column {}, and this edge has none; `columns` can name "
          "another",
          *dialect_.weight + 1);
    return cell;
  }

  // NetworkX writes {'weight': 2.5, 'colour': 'red'}, and takes a missing weight as 1.
  std::string_view weight_among_attributes() const {
    const auto cells = fields_.all().subspan(*dialect_.weight);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::size_t at = cells[i].find(weight_key_);
      if (at == std::string_view::npos) continue;
      std::string_view value = trim(cells[i].substr(at + weight_key_.size()));
      if (value.empty() && i + 1 < cells.size()) value = cells[i + 1];
      if (value.starts_with("np.")) value.remove_prefix(value.find('(') + 1);
      return value.substr(0, value.find_first_of(",})"));
    }
    return {};
  }

  // What follows two vertices may be a weight and a time, a remark, or NetworkX's attributes.
  void check_long_row() {
    const auto rest = fields_.all().subspan(2);
    const auto is_remark = [&](std::string_view cell) {
      return cell.starts_with('{') || is_comment(cell, comments_);
    };
    const auto remark = std::ranges::find_if(rest, is_remark);
    if (remark - rest.begin() <= 2 && std::all_of(rest.begin(), remark, parse_real)) {
      sink.weighted += remark != rest.begin() && !dialect_.weight ? 1 : 0;
      return;
    }
    place.fail(
        "found {} cells where other lines have {}; quote labels that hold spaces, or pass "
        "`separator`, `columns` or `input_format` adjacency",
        fields_.size(), dialect_.max_cells);
  }

  const Dialect& dialect_;
  std::string_view comments_;
  std::string weight_key_;
  bool is_plain_;
  char other_separator_;
  Fields fields_;
};

}  // namespace

ParsedGraph read_edge_list(TextReader& text, const ReadOptions& options, const Context& context) {
  const Dialect dialect = sniff_edge_list(text.sample(), options, text.name());
  if (text.sample().find('"') != std::string::npos) text.keep_quotes_whole();
  ParsedGraph parsed{std::vector(worker_count(context), EdgeSink(options)), Direction::unknown,
                     dialect.notes};
  std::atomic<std::uint64_t> doubtful_comments = 0;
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
        require_room_to_build(static_cast<std::uint64_t>(static_cast<double>(block.first_line) *
                                                         text.whole_over_read()),
                              options, context);
        text.decode(block);
        parser.parse(block);
      }
    } catch (...) {
      // The first bad line is the one to report, whichever thread gets to its own first.
      const std::scoped_lock lock(mutex);
      if (failure && failed_line < parser.place.line) return;
      failure = std::current_exception();
      failed_line = parser.place.line;
    }
    parsed.parts[chunk.index] = std::move(parser.sink);
    doubtful_comments += parser.doubtful_comments;
  });
  if (failure) std::rethrow_exception(failure);
  if (doubtful_comments != 0) {
    parsed.notes.push_back(advice("skipped {} that could be edges; `comments` '' reads them",
                                  counted(doubtful_comments, "comment line")));
  }
  return parsed;
}

}  // namespace pcma
