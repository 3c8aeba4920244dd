#include "io/read_json.hpp"

#include "io/fields.hpp"

namespace pcma {
namespace {

constexpr std::string_view kJsonBlanks = " \t\n";

/// Copies lines into one strict JSON array of all their values.
class Gatherer {
 public:
  void take(std::string_view line, const Place& place) {
    while (!line.empty()) {
      const char next = line.front();
      if (next == '{' || next == '[') {
        if (depth_ == 0 && values_++ != 0) all_ += ',';
        if (++depth_ > kMaxNesting)
          place.fail("it nests deeper than {}, which is the limit", kMaxNesting);
      }
      if (next == '}' || next == ']') --depth_;
      const std::string_view token = line.substr(0, token_length(line));
      all_ += token == "NaN" || token == "Infinity" || token == "-Infinity" ? "null" : token;
      line.remove_prefix(token.size());
    }
    all_ += '\n';
  }

  std::string finish() && { return std::move(all_ += ']'); }

 private:
  static std::size_t token_length(std::string_view text) {
    if (text.front() != '"') return std::max<std::size_t>(1, text.find_first_of("{}[]\",: \t"));
    std::size_t length = 1;
    while (length < text.size() && text[length] != '"') length += text[length] == '\\' ? 2 : 1;
    return length + 1;
  }

  std::string all_ = "[";
  int depth_ = 0;
  std::size_t values_ = 0;
};

}  // namespace

bool is_like_json(std::string_view sample) {
  sample.remove_prefix(std::min(sample.find_first_not_of(kJsonBlanks), sample.size()));
  if (sample.starts_with('{')) return true;
  if (!sample.starts_with('[')) return false;
  // A label may stand in brackets, but then more cells follow them.
  const std::string_view line = trim(take_line(sample));
  if (line.find('\t') != std::string_view::npos) return false;
  const std::string_view rest = trim(line.substr(1));
  if (rest.empty() || std::string_view("[{\"'").find(rest.front()) != std::string_view::npos)
    return true;
  return line.find(']') >= line.size() - 1 && line.find('[', 1) == std::string_view::npos;
}

JsonTree read_json(TextReader& text, const JsonTree::parser_callback_t& keep) {
  Gatherer gatherer;
  while (const auto line = text.next_line()) gatherer.take(*line, text.place());
  try {
    JsonTree values = JsonTree::parse(std::move(gatherer).finish(), keep);
    return values.size() == 1 ? std::move(values.front()) : std::move(values);
  } catch (const JsonTree::exception& error) {
    const std::string_view cause = error.what();
    Place{text.name()}.fail("not well-formed JSON:{}", cause.substr(cause.find(']') + 1));
  }
}

const JsonTree* first_of(const JsonTree& object, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    const auto found = object.find(key);
    if (found != object.end() && !found->is_null()) return &*found;
  }
  return nullptr;
}

JsonTree rows_of_frame(const JsonTree& frame, bool (*is_row)(const JsonTree&)) {
  if (!frame.is_object() || frame.empty()) return {};
  const JsonTree* const names = first_of(frame, {"columns"});
  const JsonTree* const data = first_of(frame, {"data"});
  const bool has_rows = data != nullptr && data->is_array();
  JsonTree rows = JsonTree::array();
  if (has_rows && names != nullptr && names->is_array()) {
    for (const JsonTree& cells : *data) {
      JsonTree& row = rows.emplace_back();
      for (std::size_t i = 0; cells.is_array() && i < std::min(cells.size(), names->size()); ++i)
        row[label_of((*names)[i])] = cells[i];
    }
  } else if (has_rows && frame.contains("schema")) {
    rows = *data;
  } else if (is_row(frame)) {
    JsonTree by_index = JsonTree::object();
    for (const auto& column : frame.items()) {
      for (const auto& cell : column.value().items())
        by_index[cell.key()][column.key()] = cell.value();
    }
    for (JsonTree& row : by_index) rows.push_back(std::move(row));
  } else if (is_row(frame.front())) {
    for (const JsonTree& row : frame) rows.push_back(row);
  }
  return !rows.empty() && is_row(rows.front()) ? rows : JsonTree();
}

std::string label_of(const JsonTree& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

}  // namespace pcma
