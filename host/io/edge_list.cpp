#include "io/edge_list.hpp"

#include <algorithm>
#include <mutex>

#include "core/text.hpp"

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

/// Takes a line of two small numbers, as nearly all lines of a large file are.
bool take_plain_line(const char*& line, EdgeBatch& batch) {
  const char* text = line;
  EdgeBatch::Key source = 0;
  EdgeBatch::Key target = 0;
  if (!take_number(text, source) || (*text != ' ' && *text != '\t')) return false;
  if (!take_number(++text, target)) return false;
  if (*text == '\r') ++text;
  if (*text != '\n') return false;
  batch.add_edge(source, target);
  line = text + 1;
  return true;
}

std::string_view take_word(std::string_view& line) {
  constexpr std::string_view kBlanks = " \t\r";
  line.remove_prefix(std::min(line.find_first_not_of(kBlanks), line.size()));
  const std::string_view word = line.substr(0, line.find_first_of(kBlanks));
  line.remove_prefix(word.size());
  return word;
}

void parse_line(std::string_view line, Place place, EdgeBatch& batch) {
  const std::string_view source = take_word(line);
  if (source.empty() || source.front() == '#' || source.front() == '%') return;
  const std::string_view target = take_word(line);
  if (target.empty()) place.fail("expected two vertices, found one ({})", excerpt(source));
  batch.add_edge(batch.key_of(source), batch.key_of(target));
}

void parse_block(const TextBlock& block, Place& place, EdgeBatch& batch) {
  const char* const end = block.bytes.data() + block.bytes.size();
  place.line = block.first_line;
  for (const char* line = block.bytes.data(); line != end; ++place.line) {
    if (take_plain_line(line, batch)) continue;
    const char* const line_end = std::find(line, end, '\n');
    parse_line({line, line_end}, place, batch);
    line = line_end + 1;
  }
}

}  // namespace

std::vector<EdgeBatch> read_edge_list(Input& input, const Context& context) {
  TextReader reader(input);
  std::vector<EdgeBatch> batches(worker_count(context));
  std::mutex mutex;
  std::exception_ptr failure;
  std::uint64_t failed_line = 0;
  for_chunks(during(context, "reading"), batches.size(), 1, [&](const Chunk& chunk) {
    TextBlock block;
    EdgeBatch batch;
    Place place{input.name()};
    const auto take_block = [&] {
      const std::scoped_lock lock(mutex);
      place.line = std::numeric_limits<std::uint64_t>::max();
      return !failure && reader.next_block(block);
    };
    try {
      while (take_block()) {
        if (chunk.worker == 0) report(context, "reading", input.position(), input.size());
        parse_block(block, place, batch);
      }
    } catch (...) {
      // The first bad line is the one to report, whichever thread gets to its own first.
      const std::scoped_lock lock(mutex);
      if (failure && failed_line < place.line) return;
      failure = std::current_exception();
      failed_line = place.line;
    }
    batches[chunk.index] = std::move(batch);
  });
  if (failure) std::rethrow_exception(failure);
  return batches;
}

}  // namespace pcma
