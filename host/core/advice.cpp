#include "core/advice.hpp"

#include "pcma/error.hpp"

namespace pcma {
namespace {

// Two of the code points that Unicode sets aside for a program's own use, so no real text has them.
constexpr std::string_view kOpenMark = "\uFDD0";
constexpr std::string_view kCloseMark = "\uFDD1";

/// `text` with each name between `open` and `close`, and those two, replaced by `replace(name)`.
std::string replace_between(std::string_view text, std::string_view open, std::string_view close,
                            const Spelling& replace) {
  std::string result;
  for (std::size_t begin = 0; (begin = text.find(open)) != std::string_view::npos;) {
    const std::size_t name = begin + open.size();
    const std::size_t end = text.find(close, name);
    if (end == std::string_view::npos) break;
    result.append(text.substr(0, begin)).append(replace(text.substr(name, end - name)));
    text.remove_prefix(end + close.size());
  }
  return result.append(text);
}

std::string spelled(std::string_view text, const Spelling& spelling) {
  return replace_between(text, kOpenMark, kCloseMark, [&](std::string_view option) {
    return spelling ? spelling(option) : std::string(option);
  });
}

}  // namespace

std::string mention(std::string_view option) {
  return fmt::format("{}{}{}", kOpenMark, option, kCloseMark);
}

std::string mention_backticked(std::string_view text) {
  return replace_between(text, "`", "`", mention);
}

std::vector<std::string> spell(std::vector<std::string> notes, const Context& context) {
  for (std::string& note : notes) note = spelled(note, context.spelling);
  return notes;
}

Error::Error(Fault fault, const std::string& message)
    : std::runtime_error(spelled(message, {})),
      fault_(fault),
      marked_(std::make_shared<const std::string>(message)) {}

std::string Error::option() const {
  std::string first;
  spelled(*marked_, [&](std::string_view option) { return first.empty() ? first = option : ""; });
  return first;
}

std::string Error::message(const Spelling& spelling) const { return spelled(*marked_, spelling); }

}  // namespace pcma
