#include "core/text.hpp"
#include "formats/matrix_builder.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

class MatrixMarketParser {
 public:
  MatrixMarketParser(TextReader& text, const ReadOptions& options)
      : text_(text), options_(options) {
    std::string_view head = text.sample();
    while (!head.empty() && banner_.empty()) banner_ = lower_case(trim(take_line(head)));
    is_symmetric_ = says("symmetric") || says("hermitian");
  }

  ParsedGraph run() && {
    const bool is_array = says(" array");
    if (!next_row() || fields_.size() != (is_array ? 2 : 3) || !parse_whole(fields_.all().back()))
      text_.place().fail("expected the numbers of rows{}",
                         is_array ? " and columns" : ", columns and entries");
    rows_ = parse_vertex_count(fields_[0], text_.place());
    columns_ = parse_vertex_count(fields_[1], text_.place());
    if (is_symmetric_ && rows_ != columns_)
      text_.place().fail("the matrix is {} by {}, and a symmetric one is square", rows_, columns_);
    return is_array ? read_array() : read_coordinates(*parse_whole(fields_[2]));
  }

 private:
  bool says(std::string_view word) const { return banner_.find(word) != std::string::npos; }

  bool next_row() {
    while (const auto line = text_.next_line()) {
      if (is_comment(*line, "%")) continue;
      if (!fields_.split(*line, kBlanks)) text_.place().fail("expected numbers");
      if (!fields_.empty()) return true;
    }
    return false;
  }

  /// Calls `take` at each of the `promised` entries.
  void for_each_entry(std::uint64_t promised, auto take) {
    for (std::uint64_t entries = 0; entries < promised; ++entries) {
      if (!next_row()) {
        text_.place().fail("the file ends after {} of the {} that its header promises",
                           with_commas(entries), counted(promised, "entry", "entries"));
      }
      take(text_.place());
    }
    if (next_row())
      text_.place().fail("more than the {} that the header promises",
                         counted(promised, "entry", "entries"));
  }

  ParsedGraph read_coordinates(std::uint64_t promised) {
    EdgeSink sink(options_);
    const bool is_square = rows_ == columns_;
    const auto key_of = [&](std::uint32_t vertex, Side side) {
      return is_square ? vertex : sink.batch.key_of(on_side(side, std::to_string(vertex)));
    };
    const bool has_arcs = is_square && !is_symmetric_;
    std::uint64_t zeros = 0;
    for_each_entry(promised, [&](const Place& place) {
      const auto row = key_of(parse_vertex(fields_[0], rows_, place), Side::left);
      const auto column = key_of(parse_vertex(fields_[1], columns_, place), Side::right);
      if (fields_.size() == 3 && parse_real(fields_[2]) == 0.0) {
        ++zeros;
      } else {
        sink.add_in_mixed_graph(row, column, fields_[2], has_arcs, place);
      }
    });
    for (std::uint32_t row = 1; row <= rows_; ++row) sink.batch.add_vertex(key_of(row, Side::left));
    for (std::uint32_t column = 1; !is_square && column <= columns_; ++column)
      sink.batch.add_vertex(key_of(column, Side::right));

    ParsedGraph parsed{{std::move(sink)}, has_arcs ? Direction::directed : Direction::undirected};
    if (!is_square) parsed.notes.push_back(two_mode_note("rows", "columns"));
    if (zeros != 0)
      parsed.notes.push_back(
          fmt::format("dropped {} of value 0", counted(zeros, "entry", "entries")));
    return parsed;
  }

  // An array goes down one column after another. A symmetric one starts each at the diagonal, and
  // a skew one under it.
  ParsedGraph read_array() {
    const std::uint32_t gap = says("skew") ? 1 : 0;
    const std::uint64_t side = rows_ - std::min(gap, rows_);
    MatrixBuilder matrix(options_);
    std::uint32_t column = 0;
    std::uint32_t row = is_symmetric_ ? gap : 0;
    const std::uint64_t entries =
        is_symmetric_ ? side * (side + 1) / 2 : std::uint64_t{rows_} * columns_;
    for_each_entry(entries, [&](const Place& place) {
      const auto value = parse_real(fields_[0]);
      if (!value) place.fail("expected a number, found {}", excerpt(fields_[0]));
      matrix.add(row, column, *value, place);
      if (is_symmetric_ && row != column) matrix.add(column, row, *value, place);
      if (++row < rows_) return;
      ++column;
      row = is_symmetric_ ? column + gap : 0;
    });
    return std::move(matrix).numbered(rows_, columns_, 1);
  }

  TextReader& text_;
  const ReadOptions& options_;
  std::string banner_;
  bool is_symmetric_ = false;
  Fields fields_;
  std::uint32_t rows_ = 0;
  std::uint32_t columns_ = 0;
};

}  // namespace

ParsedGraph read_matrix_market(TextReader& text, const ReadOptions& options) {
  return MatrixMarketParser(text, options).run();
}

}  // namespace pcma
