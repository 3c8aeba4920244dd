#include "core/text.hpp"
#include "formats/parsed_graph.hpp"
#include "io/fields.hpp"

namespace pcma {

ParsedGraph read_matrix_market(TextReader& text, const ReadOptions& options) {
  std::string_view head = text.sample();
  const std::string banner = lower_case(take_line(head));
  if (banner.find(" array") != std::string::npos)
    Place{text.name(), 1}.fail("this is a dense matrix; save it in coordinate form");

  const bool is_symmetric = banner.find("symmetric") != std::string::npos ||
                            banner.find("hermitian") != std::string::npos;

  Fields fields;
  const auto next_row = [&] {
    while (const auto line = text.next_line()) {
      if (is_comment(*line, "%")) continue;
      if (!fields.split(*line, kBlanks)) text.place().fail("expected numbers");
      if (!fields.empty()) return true;
    }
    return false;
  };
  if (!next_row() || fields.size() != 3 || !parse_whole(fields[2]))
    text.place().fail("expected the numbers of rows, columns and entries");
  if (fields[0] != fields[1])
    text.place().fail("the matrix is {} by {}, and a graph's is square", excerpt(fields[0]),
                      excerpt(fields[1]));
  const std::uint32_t count = parse_vertex_count(fields[0], text.place());
  const std::uint64_t promised = *parse_whole(fields[2]);

  EdgeSink sink(options);
  std::uint64_t entries = 0;
  std::uint64_t zeros = 0;
  for (; next_row(); ++entries) {
    const Place place = text.place();
    if (entries == promised)
      place.fail("more than the {} that the header promises",
                 counted(promised, "entry", "entries"));
    const std::uint32_t row = parse_vertex(fields[0], count, place);
    const std::uint32_t column = parse_vertex(fields[1], count, place);
    if (fields.size() == 3 && parse_real(fields[2]) == 0.0) {
      ++zeros;
    } else {
      sink.add_in_mixed_graph(row, column, fields[2], !is_symmetric, place);
    }
  }
  if (entries != promised) {
    text.place().fail("the file ends after {} of the {} that its header promises",
                      with_commas(entries), counted(promised, "entry", "entries"));
  }
  for (std::uint32_t vertex = 1; vertex <= count; ++vertex) sink.batch.add_vertex(vertex);
  ParsedGraph parsed{{std::move(sink)}, is_symmetric ? Direction::undirected : Direction::directed};
  if (zeros != 0)
    parsed.notes.push_back(
        fmt::format("dropped {} of value 0", counted(zeros, "entry", "entries")));
  return parsed;
}

}  // namespace pcma
