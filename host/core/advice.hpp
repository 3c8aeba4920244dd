#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "pcma/context.hpp"

// Errors and notes name options, which each front end spells its own way. Inside the library such a
// name stands between two marks, until an `Error` or `spell` turns it into the caller's.

namespace pcma {

/// `option` between the marks.
std::string mention(std::string_view option);

/// `text` with each name in backticks turned into a mention.
std::string mention_backticked(std::string_view text);

/// Like `fmt::format`, for a message that names options in backticks: "raise `min_size` to {}".
/// Backticks in the arguments, which may come from a file, stay as they are.
template <class... Args>
std::string advice(fmt::format_string<Args...> message, Args&&... args) {
  const fmt::string_view text = message;
  return fmt::vformat(mention_backticked({text.data(), text.size()}),
                      fmt::make_format_args(args...));
}

/// `notes` as the caller is to read them.
std::vector<std::string> spell(std::vector<std::string> notes, const Context& context);

}  // namespace pcma
