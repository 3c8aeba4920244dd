#include <algorithm>

#include "graph/cover.hpp"
#include "graph/labels.hpp"
#include "io/result_json.hpp"
#include "io/text_reader.hpp"
#include "pcma/io.hpp"

namespace pcma {
namespace {

Cover read_lines(Input& input, LabelTable& labels) {
  TextReader reader(input);
  Cover cover;
  std::vector<VertexId> members;
  while (const auto line = reader.next_line()) {
    if (line->starts_with('#')) continue;
    members.clear();
    for (std::string_view rest = *line; !rest.empty();) {
      const std::string_view label = rest.substr(0, rest.find_first_of(" \t"));
      if (!label.empty()) members.push_back(labels.add(label));
      rest.remove_prefix(std::min(label.size() + 1, rest.size()));
    }
    if (!members.empty()) add_community(members, cover);
  }
  return cover;
}

}  // namespace

LabelledCover read_cover(const std::filesystem::path& path) {
  Input input(path);
  LabelTable labels;
  LabelledCover cover;
  cover.members =
      input.bytes().peek(1) == "{" ? read_result_json(input, labels) : read_lines(input, labels);
  for (std::size_t i = 0; i < labels.size(); ++i)
    cover.labels.emplace_back(label_at(labels.labels(), i));
  return cover;
}

}  // namespace pcma
