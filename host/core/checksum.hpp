#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "pcma/context.hpp"

namespace pcma {

template <class T>
std::string_view as_chars(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

/// The CRC-32 of `sections`, end to end.
std::uint32_t checksum_of(const std::vector<std::string_view>& sections, const Context& context);

}  // namespace pcma
