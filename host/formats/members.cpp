#include "formats/members.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "formats/foreign.hpp"
#include "formats/readers.hpp"
#include "formats/recognise.hpp"
#include "io/fields.hpp"

namespace pcma {
namespace {

std::string file_name_of(const Member& member) {
  return lower_case(std::filesystem::path(member.name).filename().string());
}

bool has_word(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return text.find(word) != std::string_view::npos; });
}

/// Sentences have small words, and no tabs.
bool is_prose(std::string_view head) {
  std::size_t lines = 0;
  std::size_t sentences = 0;
  while (!head.empty()) {
    const std::string_view line = trim(take_line(head));
    if (line.size() < 2 || is_comment(line, "#%")) continue;
    ++lines;
    sentences += !has_word(line, {"\t", "\""}) && std::ranges::count(line, ' ') >= 5 &&
                         has_word(line, {" the ", " of ", " and ", " is ", " a ", " to ", " in "})
                     ? 1
                     : 0;
  }
  return 2 * sentences > lines || (sentences > 1 && 8 * sentences > lines);
}

/// What comes with data, and is none.
bool is_paperwork(const Member& member) {
  const std::string name = file_name_of(member);
  const std::string extension = extension_of(name);
  return member.head.empty() || name.starts_with('.') || member.name.starts_with("__MACOSX") ||
         is_among(name.substr(0, name.find_first_of("._-")),
                  "readme license licence copying citation changelog meta") ||
         is_among(extension, ".md .html .pdf .png .jpg .svg .bib .py .r .m .sh .ipynb") ||
         ((extension == ".txt" || extension.empty()) && is_prose(member.head));
}

/// Such as "nodes.csv", or KONECT's "ent.NAME".
bool is_about_vertices(const Member& member) {
  const std::string name = file_name_of(member);
  if (name.starts_with("out.") || has_word(name, {"edge", "link"})) return false;
  return name.starts_with("ent.") || name.starts_with("rel.") ||
         has_word(name, {"node", "vertex", "vertices", "label", "feat", "target", "attr", "coord",
                         "cmty", "communit", "partition"});
}

}  // namespace

void open_sole_member(Input& input, Sought sought, std::vector<std::string>& notes) {
  constexpr std::size_t kMostListed = 100;
  if (!input.is_archive()) return;
  std::vector<Member> members = input.list_members();
  for (const Member& member : members) refuse_foreign_member(member.name, input.name());
  const std::size_t all = members.size();
  const auto is_array = [](const Member& member) { return member.head.starts_with(kNumpyMagic); };
  if (sought == Sought::graph && all > 1 && std::ranges::all_of(members, is_array)) return;

  if (all > 1) std::erase_if(members, is_paperwork);
  if (sought == Sought::graph && !std::ranges::all_of(members, is_about_vertices))
    std::erase_if(members, is_about_vertices);
  if (members.empty()) Place{input.name()}.fail("the archive holds no data");
  if (members.size() > 1) {
    std::vector<std::string> names;
    for (const Member& member : members) names.push_back(in_quotes(member.name));
    if (names.size() > kMostListed) {
      names.resize(kMostListed);
      names.push_back(fmt::format("and {} more", members.size() - kMostListed));
    }
    Place{input.name()}.fail("the archive holds {}; name one after a slash, as in {}/NAME",
                             fmt::join(names, ", "), input.name());
  }
  if (all > 1)
    notes.push_back(
        fmt::format("read {}, of the {} files in the archive", in_quotes(members[0].name), all));
  input.open_member(members[0].name);
}

}  // namespace pcma
