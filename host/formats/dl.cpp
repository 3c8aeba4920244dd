// UCINET's DL: a header of keywords in free order, perhaps lists of labels, and then the data.

#include <map>

#include "core/text.hpp"
#include "formats/matrix_builder.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// The vertices along the rows, or along the columns.
struct DlSide {
  std::uint32_t count = 0;
  bool is_embedded = false;  ///< The data has labels in place of numbers.
  std::vector<std::string> labels;
  std::map<std::string, std::uint32_t> places;  ///< By label, in lower case.

  std::uint32_t add_label(const std::string& label, const Place& place) {
    const auto [found, is_new] = places.emplace(lower_case(label), labels.size());
    if (is_new) labels.push_back(label);
    if (labels.size() > count)
      place.fail("{} is a label more than the {} that the header promises", excerpt(label), count);
    return found->second;
  }

  std::uint32_t index_of(const std::string& word, const Place& place) {
    return is_embedded ? add_label(word, place) : parse_vertex(word, count, place) - 1;
  }

  /// Numbers stand in for those that are missing.
  std::vector<std::string> all_labels() const {
    std::vector<std::string> all = labels;
    for (std::size_t number = all.size() + 1; all.size() < count; ++number) {
      if (!places.contains(std::to_string(number))) all.push_back(std::to_string(number));
    }
    return all;
  }
};

class DlParser {
 public:
  DlParser(TextReader& text, const ReadOptions& options) : text_(text), matrix_(options) {}

  ParsedGraph run() && {
    read_header();
    if (layout_.starts_with("el") || layout_.starts_with("edgelist")) {
      read_lists(/*are_edges=*/true);
    } else if (layout_.starts_with("nl") || layout_.starts_with("nodelist")) {
      read_lists(/*are_edges=*/false);
    } else {
      read_full();
    }
    ParsedGraph parsed =
        is_two_mode_ ? std::move(matrix_).two_mode(rows_.all_labels(), columns_.all_labels())
                     : std::move(matrix_).one_mode(rows_.all_labels(), rows_.all_labels());
    if (matrices_ > 1)
      parsed.notes.push_back(fmt::format("read the first of {} matrices", matrices_));
    return parsed;
  }

 private:
  DlSide& columns() { return is_two_mode_ ? columns_ : rows_; }

  /// Blanks, commas and equals signs separate words.
  bool next_words() {
    const auto line = text_.next_line();
    if (!line) return false;
    std::string plain(*line);
    bool is_quoted = false;
    for (char& c : plain) {
      is_quoted = is_quoted != (c == '"');
      if (!is_quoted && (c == ',' || c == '=')) c = ' ';
    }
    if (!fields_.split(plain, kBlanks)) text_.place().fail("a quoted label is not closed");
    words_.assign(fields_.all().rbegin(), fields_.all().rend());
    return true;
  }

  std::string take_word() {
    while (words_.empty()) {
      if (!next_words()) text_.place().fail("the file ends early; it may be cut short");
    }
    std::string word = std::move(words_.back());
    words_.pop_back();
    return word;
  }

  std::string take_keyword() {
    std::string word = lower_case(take_word());
    if (word.ends_with(':')) word.pop_back();
    return word;
  }

  bool accept_embedded() {
    const bool is_there = !words_.empty() && lower_case(words_.back()).starts_with("embedded");
    if (is_there) words_.pop_back();
    return is_there;
  }

  void read_header() {
    std::string owner;  // What stands before "labels".
    for (std::string word; (word = take_keyword()) != "data";) {
      if (word == "n" || word == "nr") {
        rows_.count = parse_vertex_count(take_word(), text_.place());
      } else if (word == "nc") {
        columns_.count = parse_vertex_count(take_word(), text_.place());
        is_two_mode_ = true;
      } else if (word == "nm") {
        matrices_ = parse_vertex_count(take_word(), text_.place());
      } else if (word == "format") {
        layout_ = take_keyword();
      } else if (word == "labels") {
        read_labels(std::exchange(owner, {}));
      } else if (is_among(word, "row col column matrix level")) {
        owner = word;
      } else if (word == "absent") {
        has_diagonal_ = false;
      } else if (!word.empty() && !is_among(word, "dl diagonal present")) {
        text_.place().fail("DL has no keyword {}", excerpt(word));
      }
    }
  }

  void read_labels(const std::string& owner) {
    const bool is_for_rows = owner.empty() || owner == "row";
    const bool is_for_columns = owner.empty() || owner.starts_with("col");
    if (accept_embedded()) {
      rows_.is_embedded = rows_.is_embedded || is_for_rows;
      columns_.is_embedded = columns_.is_embedded || is_for_columns;
      return;
    }
    DlSide& side = is_for_rows ? rows_ : columns();
    const bool is_for_vertices = is_for_rows || is_for_columns;
    for (std::uint32_t i = 0; i < (is_for_vertices ? side.count : matrices_); ++i) {
      const std::string label = take_word();
      if (is_for_vertices && side.add_label(label, text_.place()) != i)
        text_.place().fail("two vertices have the label {}", excerpt(label));
    }
  }

  double number(const std::string& word) const {
    const auto value = word == "." ? 0 : parse_real(word);
    if (!value) text_.place().fail("expected a number, found {}", excerpt(word));
    return *value;
  }

  // A line with "!" ends a matrix.
  void read_lists(bool are_edges) {
    for (bool has_line = true; has_line; has_line = next_words()) {
      if (words_.empty()) continue;
      if (words_.back() == "!") return;
      const Place place = text_.place();
      if (are_edges && words_.size() > 3) place.fail("expected two vertices and perhaps a weight");
      const std::uint32_t source = rows_.index_of(take_word(), place);
      while (!words_.empty()) {
        const std::uint32_t target = columns().index_of(take_word(), place);
        matrix_.add(source, target, are_edges && !words_.empty() ? number(take_word()) : 1, place);
      }
    }
  }

  void read_full() {
    const bool is_lower = is_among(layout_, "lowerhalf lh");
    const bool is_upper = is_among(layout_, "upperhalf uh");
    if (!is_among(layout_, "fullmatrix fm full") && (is_two_mode_ || (!is_lower && !is_upper)))
      text_.place().fail("DL's format {} is not read; save it as fullmatrix or edgelist1",
                         excerpt(layout_));
    for (std::uint32_t i = 0; columns_.is_embedded && i < columns().count; ++i)
      columns().add_label(take_word(), text_.place());
    for (std::uint32_t row = 0; row < rows_.count; ++row) {
      const std::uint32_t source =
          rows_.is_embedded ? rows_.add_label(take_word(), text_.place()) : row;
      for (std::uint32_t target = is_upper ? row : 0;
           target < (is_lower ? row + 1 : columns().count); ++target) {
        if (target == row && !has_diagonal_) continue;
        const double value = number(take_word());
        matrix_.add(source, target, value, text_.place());
        if ((is_lower || is_upper) && target != source)
          matrix_.add(target, source, value, text_.place());
      }
    }
  }

  TextReader& text_;
  MatrixBuilder matrix_;
  Fields fields_;
  std::vector<std::string> words_;  // What is left of the line, last word first.
  DlSide rows_;
  DlSide columns_;
  std::string layout_ = "fullmatrix";
  std::uint32_t matrices_ = 1;
  bool is_two_mode_ = false;
  bool has_diagonal_ = true;
};

}  // namespace

ParsedGraph read_dl(TextReader& text, const ReadOptions& options) {
  return DlParser(text, options).run();
}

}  // namespace pcma
