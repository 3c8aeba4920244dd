// GML is lists of `key value`, where a value is a word, a string or a list in brackets.

#include <charconv>
#include <map>

#include "formats/declared_graph.hpp"
#include "formats/readers.hpp"
#include "io/encoding.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

/// GML has the entities of Latin-1, and programs write some more of HTML's.
std::map<std::string, char32_t, std::less<>> named_entities() {
  // Each name stands for the character after that of the name before.
  constexpr std::pair<char32_t, std::string_view> kRuns[] = {
      {U'"', "quot"},
      {U'&', "amp apos"},
      {U'<', "lt equals gt"},
      {U'\u00A0',
       "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
       "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
       "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
       "Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc "
       "Uuml "
       "Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc "
       "euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash "
       "ugrave uacute ucirc uuml yacute thorn yuml"},
      {U'Œ', "OElig oelig"},
      {U'Š', "Scaron scaron"},
      {U'α',
       "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
       "sigmaf sigma tau upsilon phi chi psi omega"},
      {U'–', "ndash mdash"},
      {U'‘', "lsquo rsquo sbquo"},
      {U'“', "ldquo rdquo bdquo"},
      {U'€', "euro"}};
  std::map<std::string, char32_t, std::less<>> entities;
  Fields fields;
  for (auto [character, names] : kRuns) {
    fields.split(names, kBlanks);
    for (const std::string_view name : fields.all()) entities.emplace(name, character++);
  }
  return entities;
}

std::optional<char32_t> entity_value(std::string_view name) {
  static const auto kNamed = named_entities();
  if (const auto found = kNamed.find(name); found != kNamed.end()) return found->second;
  if (!name.starts_with('#')) return std::nullopt;
  const bool is_hex = name.starts_with("#x");
  const char* const end = name.data() + name.size();
  std::uint32_t value = 0;
  if (std::from_chars(name.data() + (is_hex ? 2 : 1), end, value, is_hex ? 16 : 10).ptr != end)
    return std::nullopt;
  if (value == 0 || !is_character(value)) return std::nullopt;
  return value;
}

std::string unescape(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t length =
        text[i] == '&' ? text.substr(i, kLongestEntity).find(';') : std::string_view::npos;
    const auto character = length != std::string_view::npos
                               ? entity_value(text.substr(i + 1, length - 1))
                               : std::nullopt;
    character ? append_utf8(*character, plain) : plain.push_back(text[i]);
    if (character) i += length;
  }
  return plain;
}

class GmlParser {
 public:
  GmlParser(TextReader& text, const ReadOptions& options)
      : text_(text), graph_(options), weight_name_(lower_case(options.weight_name)) {}

  ParsedGraph run() && {
    for (Token token = next(); token != Token::end; token = next()) {
      token == Token::close ? close_list() : take_pair(token);
    }
    if (!path_.empty())
      text_.place().fail("the file ends inside {}; it may be cut short", excerpt(path_.back()));
    if (graphs_ == 0) text_.place().fail("there is no graph [ ... ]");
    return std::move(graph_).finish();
  }

 private:
  enum class Token { word, string, open, close, end };

  Token next() {
    while ((rest_ = trim(rest_)).empty() || rest_.front() == '#') {
      const auto line = text_.next_line();
      if (!line) return Token::end;
      rest_ = *line;
    }
    if (rest_.front() == '"') return take_string();
    const std::size_t length =
        std::clamp<std::size_t>(rest_.find_first_of(" \t[]\""), 1, rest_.size());
    value_ = rest_.substr(0, length);
    rest_.remove_prefix(length);
    if (value_ == "[") return Token::open;
    return value_ == "]" ? Token::close : Token::word;
  }

  Token take_string() {
    const Place start = text_.place();
    std::string raw;
    for (rest_.remove_prefix(1); rest_.find('"') == std::string_view::npos;) {
      raw.append(rest_).push_back('\n');
      const auto line = text_.next_line();
      if (!line || raw.size() > kMaxLineBytes) start.fail("a string is not closed");
      rest_ = *line;
    }
    const std::size_t length = rest_.find('"');
    value_ = unescape(raw.append(rest_.substr(0, length)));
    rest_.remove_prefix(length + 1);
    return Token::string;
  }

  void take_pair(Token first) {
    if (first != Token::word) text_.place().fail("expected a key, found {}", excerpt(value_));
    const std::string key = lower_case(value_);
    const Token second = next();
    if (second == Token::close || second == Token::end)
      text_.place().fail("{} has no value", excerpt(key));
    if (second == Token::open) {
      if (path_.size() == kMaxNesting)
        text_.place().fail("lists nest deeper than {}, which is the limit", kMaxNesting);
      if (path_.empty() && key == "graph" && ++graphs_ > 1)
        text_.place().fail("a second graph; save each in a file of its own");
      path_.push_back(key);
    } else if (path_.size() == 2) {
      item_[key] = value_;
    } else if (path_.size() == 1 && path_[0] == "graph" && key == "directed") {
      is_directed_ = value_ == "1";
    }
  }

  std::string weight_key() const {
    if (!weight_name_.empty()) return weight_name_;
    return item_.contains("weight") ? "weight" : "value";
  }

  void close_list() {
    const Place place = text_.place();
    if (path_.empty()) place.fail("a ] closes nothing");
    if (path_.size() == 2 && path_[0] == "graph" && path_[1] == "node") {
      graph_.add_vertex(item_["id"], item_.contains("label") ? item_["label"] : item_["name"],
                        place);
    } else if (path_.size() == 2 && path_[0] == "graph" && path_[1] == "edge") {
      graph_.add_edge(item_["source"], item_["target"], item_[weight_key()], is_directed_, place);
    }
    if (path_.size() == 2) item_.clear();
    path_.pop_back();
  }

  TextReader& text_;
  DeclaredGraph graph_;
  std::string weight_name_;
  std::string_view rest_;
  std::string value_;
  std::vector<std::string> path_;
  std::map<std::string, std::string> item_;  // The node or edge that is open.
  int graphs_ = 0;
  bool is_directed_ = false;
};

}  // namespace

ParsedGraph read_gml(TextReader& text, const ReadOptions& options) {
  return GmlParser(text, options).run();
}

}  // namespace pcma
