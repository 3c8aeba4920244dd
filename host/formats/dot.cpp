// Graphviz's language. A statement is a chain of nodes or subgraphs, each linked to the next.

#include <map>
#include <set>

#include "formats/declared_graph.hpp"
#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

struct DotToken {
  enum Kind { end, word, string, mark, link } kind = end;
  std::string text = {};

  bool is_id() const { return kind == word || kind == string; }
  bool is(std::string_view own) const { return kind != string && lower_case(text) == own; }
};

class DotLexer {
 public:
  explicit DotLexer(TextReader& text) : text_(text) {}

  DotToken next() {
    if (!skip_space()) return {};
    if (rest_.starts_with("--") || rest_.starts_with("->")) return {DotToken::link, take(2)};
    if (rest_.front() == '"') return {DotToken::string, take_string()};
    if (rest_.front() == '<') return {DotToken::string, take_html()};
    if (kMarks.find(rest_.front()) != std::string_view::npos) return {DotToken::mark, take(1)};
    const auto is_in_word = [](char c) {
      const auto byte = static_cast<unsigned char>(c);
      return std::isalnum(byte) != 0 || byte >= 0x80 || c == '_' || c == '.';
    };
    if (!is_in_word(rest_.front()) && rest_.front() != '-')
      text_.place().fail("expected DOT, found {}; quote such names", excerpt(rest_));
    std::string word =
        take(std::find_if_not(rest_.begin() + 1, rest_.end(), is_in_word) - rest_.begin());
    if (rest_.starts_with('"') && !word.ends_with("graph"))
      text_.place().fail("a quote stands within the name {}; quote all of it", excerpt(word));
    return {DotToken::word, std::move(word)};
  }

 private:
  static constexpr std::string_view kMarks = "{}[];,=:+";

  std::string take(std::size_t length) {
    return std::string(std::exchange(rest_, rest_.substr(length)).substr(0, length));
  }

  bool skip_space() {
    while (true) {
      rest_ = trim(rest_);
      if (rest_.starts_with("/*")) {
        for (rest_.remove_prefix(2); rest_.find("*/") == std::string_view::npos;)
          continue_on_next_line("a comment");
        rest_.remove_prefix(rest_.find("*/") + 2);
      } else if (rest_.empty() || rest_.starts_with("//") || rest_.starts_with('#')) {
        const auto line = text_.next_line();
        if (!line) return false;
        rest_ = *line;
      } else {
        return true;
      }
    }
  }

  void continue_on_next_line(std::string_view what) {
    const auto line = text_.next_line();
    if (!line) text_.place().fail("{} is not closed", what);
    rest_ = *line;
  }

  /// The next character of something that may span lines.
  char take_within(std::string_view what) {
    if (!rest_.empty()) return take(1).front();
    continue_on_next_line(what);
    return '\n';
  }

  std::string take_string() {
    std::string value;
    rest_.remove_prefix(1);
    for (char c = 0; (c = take_within("a string")) != '"';) {
      if (c == '\\') {
        c = take_within("a string");
        if (c == '\n') continue;
        if (c != '"') value += '\\';
      }
      value += c;
    }
    return value;
  }

  std::string take_html() {
    std::string value;
    rest_.remove_prefix(1);
    for (int depth = 1;;) {
      const char c = take_within("an HTML string");
      depth += c == '<' ? 1 : c == '>' ? -1 : 0;
      if (depth == 0) return value;
      value += c;
    }
  }

  TextReader& text_;
  std::string_view rest_;
};

class DotParser {
 public:
  DotParser(TextReader& text, const ReadOptions& options)
      : text_(text),
        lexer_(text),
        graph_(options),
        weight_name_(options.weight_name.empty() ? "weight" : options.weight_name) {}

  ParsedGraph run() && {
    advance();
    accept("strict");
    is_directed_ = accept("digraph");
    if (!is_directed_) expect("graph");
    if (token_.is_id()) take_id();
    take_block({}, 0);
    accept(";");
    if (token_.kind != DotToken::end)
      text_.place().fail("more follows the graph; save each in a file of its own");

    // igraph numbers its nodes, and keeps their names as attributes.
    const bool are_numbered =
        std::ranges::all_of(names_, [](const auto& node) { return is_number(node.first); });
    for (const auto& [id, name] : names_)
      graph_.add_vertex(id, are_numbered ? name : "", text_.place());
    return std::move(graph_).finish();
  }

 private:
  using Nodes = std::set<std::string>;
  using Settings = std::map<std::string, std::string>;

  // A short statement can link two subgraphs in full.
  static constexpr std::uint64_t kMostImpliedEdges = 10'000'000;

  void advance() { token_ = lexer_.next(); }

  bool accept(std::string_view text) {
    const bool is_there = token_.is(text);
    if (is_there) advance();
    return is_there;
  }

  [[noreturn]] void refuse_token(std::string_view expected) const {
    text_.place().fail(
        "expected {}, found {}", expected,
        token_.kind == DotToken::end ? "the end; it may be cut short" : excerpt(token_.text));
  }

  void expect(std::string_view text) {
    if (!accept(text)) refuse_token(text);
  }

  std::string take_id() {
    std::string id;
    do {
      if (!token_.is_id()) refuse_token("a name");
      id += token_.text;
      advance();
    } while (accept("+"));
    return id;
  }

  Settings take_settings() {
    Settings settings;
    while (accept("[")) {
      while (!accept("]")) {
        std::string& value = settings[take_id()];
        if (accept("=")) value = take_id();
        if (!accept(",")) accept(";");
      }
    }
    return settings;
  }

  /// Returns the nodes within the braces. `weight` is the default so far.
  Nodes take_block(std::string weight, int depth) {
    if (depth == kMaxNesting)
      text_.place().fail("subgraphs nest deeper than {}, which is the limit", kMaxNesting);
    Nodes nodes;
    for (expect("{"); !accept("}");) {
      if (accept("edge")) {
        Settings settings = take_settings();
        if (settings.contains(weight_name_)) weight = settings[weight_name_];
      } else if (accept("node") || accept("graph")) {
        take_settings();
      } else if (!accept(";")) {
        take_chain(weight, depth, nodes);
      }
    }
    return nodes;
  }

  void take_chain(const std::string& weight, int depth, Nodes& in_block) {
    std::vector chain = {take_group(weight, depth)};
    while (token_.kind == DotToken::link) {
      advance();
      chain.push_back(take_group(weight, depth));
    }
    Settings settings = take_settings();
    settings.emplace(weight_name_, weight);
    for (std::size_t i = 0; i < chain.size(); ++i) {
      if (depth != 0) in_block.insert(chain[i].begin(), chain[i].end());
      if (i != 0) link(chain[i - 1], chain[i], settings[weight_name_]);
    }
    const std::string& name = settings[settings.contains("name") ? "name" : "label"];
    if (chain.size() == 1 && chain[0].size() == 1 && !name.empty())
      names_[*chain[0].begin()] = name;
  }

  /// A subgraph, or nodes with commas between them. A setting such as "rankdir=LR" has none.
  Nodes take_group(const std::string& weight, int depth) {
    if (accept("subgraph") && token_.is_id()) {
      const std::string name = take_id();
      if (token_.is("{")) subgraphs_[name].merge(take_block(weight, depth + 1));
      return subgraphs_[name];
    }
    if (token_.is("{")) return take_block(weight, depth + 1);
    Nodes nodes;
    do {
      const std::string id = take_id();
      if (accept("=")) {
        take_id();
        break;
      }
      while (accept(":")) take_id();  // A port.
      names_.emplace(*nodes.insert(id).first, "");
    } while (accept(","));
    return nodes;
  }

  void link(const Nodes& sources, const Nodes& targets, std::string_view weight) {
    if (sources.size() > 1 || targets.size() > 1) implied_edges_ += sources.size() * targets.size();
    if (implied_edges_ > kMostImpliedEdges)
      text_.place().fail("subgraphs stand for over {} edges, which is the limit",
                         with_commas(kMostImpliedEdges));
    for (const std::string& source : sources) {
      for (const std::string& target : targets)
        graph_.add_edge(source, target, weight, is_directed_, text_.place());
    }
  }

  TextReader& text_;
  DotLexer lexer_;
  DeclaredGraph graph_;
  std::string weight_name_;
  DotToken token_;
  bool is_directed_ = false;
  std::map<std::string, std::string> names_;  // Of every node.
  std::map<std::string, Nodes> subgraphs_;
  std::uint64_t implied_edges_ = 0;
};

}  // namespace

ParsedGraph read_dot(TextReader& text, const ReadOptions& options) {
  return DotParser(text, options).run();
}

}  // namespace pcma
