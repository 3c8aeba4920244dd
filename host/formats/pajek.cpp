#include "core/text.hpp"
#include "formats/parsed_graph.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

class PajekParser {
 public:
  PajekParser(TextReader& text, const ReadOptions& options) : text_(text), sink_(options) {}

  ParsedGraph run() && {
    while (const auto line = text_.next_line()) {
      if (is_comment(*line, "%") || trim(*line).empty()) continue;
      const bool is_split = fields_.split(*line, kBlanks);
      if (trim(*line).starts_with('*')) {
        if (!start_section(lower_case(trim(*line).substr(0, trim(*line).find_first_of(" \t")))))
          break;
      } else if (!is_split) {
        text_.place().fail("a quoted label is not closed where it should end");
      } else {
        take_row();
      }
    }
    if (!count_) text_.place().fail("there is no *Vertices line");
    if (!names_.empty()) names_.resize(*count_);
    rename_vertices(sink_, names_, notes_);
    return {{std::move(sink_)}, has_arcs_ ? Direction::directed : Direction::undirected, notes_};
  }

 private:
  enum class Section { none, vertices, pairs, lists, matrix };

  // Returns false where a project file goes on to something other than its first network.
  bool start_section(const std::string& name) {
    const Place place = text_.place();
    if (name == "*network" && !count_) return true;
    if (name == "*vertices" && !count_) {
      count_ = parse_vertex_count(fields_[1], place);
      is_two_mode_ = fields_.size() > 2;
      for (std::uint32_t vertex = 1; vertex <= *count_; ++vertex) sink_.batch.add_vertex(vertex);
      section_ = Section::vertices;
      return true;
    }
    if (!count_) place.fail("expected *Vertices before {}", excerpt(name));
    if (name == "*edges" || name == "*arcs") {
      section_ = Section::pairs;
    } else if (name == "*edgeslist" || name == "*arcslist") {
      section_ = Section::lists;
    } else if (name == "*matrix") {
      if (is_two_mode_) place.fail("a two-mode matrix is not read; save the network as edges");
      section_ = Section::matrix;
      matrix_row_ = 0;
    } else {
      notes_.push_back(fmt::format("read up to {} on line {}", excerpt(name), place.line));
      return false;
    }
    is_directed_ = !name.starts_with("*edges");
    return true;
  }

  void take_row() {
    const Place place = text_.place();
    if (section_ == Section::none) place.fail("expected *Vertices");
    const auto vertex_at = [&](std::size_t i) { return parse_vertex(fields_[i], *count_, place); };
    if (section_ == Section::vertices) {
      names_.resize(std::max<std::size_t>(names_.size(), vertex_at(0)));
      names_[vertex_at(0) - 1] = fields_[1];
    } else if (section_ == Section::pairs) {
      // A colour or a label may stand where the weight would.
      link(vertex_at(0), vertex_at(1), is_meant_as_real(fields_[2]) ? fields_[2] : "");
    } else if (section_ == Section::lists) {
      for (std::size_t i = 1; i < fields_.size(); ++i) link(vertex_at(0), vertex_at(i), {});
    } else {
      if (++matrix_row_ > *count_ || fields_.size() != *count_)
        place.fail("expected a matrix of {0} by {0}", *count_);
      for (std::uint32_t i = 0; i < *count_; ++i) {
        if (!parse_real(fields_[i])) place.fail("expected a number, found {}", excerpt(fields_[i]));
        if (parse_real(fields_[i]) != 0.0) link(matrix_row_, i + 1, fields_[i]);
      }
    }
  }

  void link(std::uint32_t source, std::uint32_t target, std::string_view weight) {
    has_arcs_ = has_arcs_ || is_directed_;
    sink_.add_in_mixed_graph(source, target, weight, is_directed_, text_.place());
  }

  TextReader& text_;
  EdgeSink sink_;
  Fields fields_;
  std::optional<std::uint32_t> count_;
  Section section_ = Section::none;
  bool is_directed_ = false;
  bool has_arcs_ = false;
  bool is_two_mode_ = false;
  std::uint32_t matrix_row_ = 0;
  std::vector<std::string> names_;
  std::vector<std::string> notes_;
};

}  // namespace

ParsedGraph read_pajek(TextReader& text, const ReadOptions& options) {
  return PajekParser(text, options).run();
}

}  // namespace pcma
