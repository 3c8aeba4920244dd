#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// Small pieces of the messages that people read.

namespace pcma {

/// 1234567 as "1,234,567".
std::string with_commas(std::uint64_t number);

/// "1 edge", "2 edges". Pass `plural` when an "s" does not make it.
std::string counted(std::uint64_t number, std::string_view singular, std::string_view plural = {});

/// 1536 as "1.5 KiB".
std::string in_bytes(std::uint64_t bytes);

/// Text from a file, in quotes and without control characters.
std::string in_quotes(std::string_view text);

/// The same, shortened.
std::string excerpt(std::string_view text);

}  // namespace pcma
