#include <unordered_set>

#include "core/text.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// Pajek has no way to escape a quote, so igraph writes it as HTML does.
std::string with_quotes(std::string_view label) {
  constexpr std::string_view kEscaped = "&#34;";
  std::string plain(label);
  for (std::size_t at = 0; (at = plain.find(kEscaped, at)) != std::string::npos;)
    plain.replace(at, kEscaped.size(), 1, '"');
  return plain;
}

class PajekParser {
 public:
  PajekParser(TextReader& text, const ReadOptions& options) : text_(text), sink_(options) {}

  ParsedGraph run() && {
    while (const auto line = text_.next_line()) {
      if (is_comment(*line, "%#") || trim(*line).empty()) continue;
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
    if (section_ == Section::none) text_.place().fail("there is no *Vertices line");
    if (section_ == Section::vertices) end_vertices();
    rename_vertices(sink_, names_, notes_);
    return {{std::move(sink_)}, has_arcs_ ? Direction::directed : Direction::undirected, notes_};
  }

 private:
  enum class Section { none, vertices, pairs, lists, matrix };

  struct Listed {
    std::string id;
    std::string name;
    Place place;
  };

  // Returns false where a project file goes on to something other than its first network.
  bool start_section(const std::string& name) {
    const Place place = text_.place();
    if (section_ == Section::none && is_among(name, "*network *vertices")) {
      if (name == "*network") return true;
      if (fields_.size() > 1) count_ = parse_vertex_count(fields_[1], place);
      if (count_ && fields_.size() > 2 && parse_whole(fields_[2]).value_or(0) != 0)
        left_count_ = parse_vertex(fields_[2], *count_, place);
      section_ = Section::vertices;
      return true;
    }
    if (section_ == Section::vertices) end_vertices();
    if (is_among(name, "*edges *arcs *links *bipartite")) {
      section_ = Section::pairs;
    } else if (is_among(name, "*states *multilayer *multiplex *intra *inter *paths")) {
      place.fail("Infomap's {} networks are not read; save their plain links", excerpt(name));
    } else if (!count_) {
      place.fail("expected *Vertices and their number before {}", excerpt(name));
    } else if (name == "*edgeslist" || name == "*arcslist") {
      section_ = Section::lists;
    } else if (name == "*matrix") {
      section_ = Section::matrix;
      matrix_row_ = 0;
    } else {
      notes_.push_back(fmt::format("read up to {} on line {}", excerpt(name), place.line));
      section_ = Section::pairs;
      return false;
    }
    is_directed_ = !name.starts_with("*edges");
    return true;
  }

  /// Pajek numbers vertices from 1 to their count, and Infomap as it likes.
  void end_vertices() {
    const auto is_in_range = [&](const Listed& vertex) {
      return parse_whole(vertex.id).value_or(0) - 1 < *count_;
    };
    if (count_ && listed_.size() == *count_ && !std::ranges::all_of(listed_, is_in_range))
      count_.reset();
    for (std::uint32_t vertex = 1; vertex <= count_.value_or(0); ++vertex)
      sink_.batch.add_vertex(vertex);
    if (count_ && !listed_.empty()) names_.resize(*count_);
    for (auto& [id, name, place] : std::exchange(listed_, {})) {
      if (count_) {
        names_[parse_vertex(id, *count_, place) - 1] = std::move(name);
        continue;
      }
      sink_.batch.add_vertex(sink_.batch.key_of(id));
      if (!free_ids_.insert(sink_.batch.vertices().back()).second)
        place.fail("two vertices have the id {}", excerpt(id));
      names_.push_back(std::move(name));
    }
  }

  EdgeBatch::Key vertex_at(std::size_t i) {
    if (count_) return parse_vertex(fields_[i], *count_, text_.place());
    const auto key = sink_.batch.key_of(fields_[i]);
    if (fields_[i].empty() || (!free_ids_.empty() && !free_ids_.contains(key)))
      text_.place().fail("expected one of the vertices, found {}", excerpt(fields_[i]));
    return key;
  }

  void take_row() {
    if (section_ == Section::none) text_.place().fail("expected *Vertices");
    if (section_ == Section::vertices) {
      listed_.push_back({std::string(fields_[0]), with_quotes(fields_[1]), text_.place()});
    } else if (section_ == Section::pairs) {
      // A colour or a label may stand where the weight would.
      link(vertex_at(0), vertex_at(1), is_meant_as_real(fields_[2]) ? fields_[2] : "");
    } else if (section_ == Section::lists) {
      for (std::size_t i = 1; i < fields_.size(); ++i) link(vertex_at(0), vertex_at(i), {});
    } else {
      take_matrix_row(text_.place());
    }
  }

  /// A two-mode matrix has a row for each vertex on the left, and a column for each of the others.
  void take_matrix_row(const Place& place) {
    const std::uint32_t rows = left_count_ != 0 ? left_count_ : *count_;
    const std::uint32_t columns = *count_ - left_count_;
    if (++matrix_row_ > rows || fields_.size() != columns)
      place.fail("expected a matrix of {} by {}", rows, columns);
    for (std::uint32_t i = 0; i < columns; ++i) {
      if (!parse_real(fields_[i])) place.fail("expected a number, found {}", excerpt(fields_[i]));
      if (parse_real(fields_[i]) != 0.0) link(matrix_row_, left_count_ + i + 1, fields_[i]);
    }
  }

  void link(std::uint32_t source, std::uint32_t target, std::string_view weight) {
    has_arcs_ = has_arcs_ || is_directed_;
    sink_.add_in_mixed_graph(source, target, weight, is_directed_, text_.place());
  }

  TextReader& text_;
  EdgeSink sink_;
  Fields fields_;
  std::optional<std::uint32_t> count_;  // Unless the ids are free.
  std::uint32_t left_count_ = 0;
  std::vector<Listed> listed_;
  std::unordered_set<EdgeBatch::Key> free_ids_;
  Section section_ = Section::none;
  bool is_directed_ = false;
  bool has_arcs_ = false;
  std::uint32_t matrix_row_ = 0;
  std::vector<std::string> names_;
  std::vector<std::string> notes_;
};

}  // namespace

ParsedGraph read_pajek(TextReader& text, const ReadOptions& options) {
  return PajekParser(text, options).run();
}

}  // namespace pcma
