#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "core/parameters.hpp"

namespace pcma {

using Json = nlohmann::ordered_json;

/// An options struct, under the names of its parameters.
template <class Struct>
Json parameters_json(Struct options) {
  Json object = Json::object();
  for (const Parameter& parameter : parameters_of(options))
    std::visit([&](auto* field) { object[std::string(parameter.name)] = *field; }, parameter.field);
  return object;
}

// The parser and the writer are slow to compile, so they are instantiated once, behind these two.

/// Throws `Json::exception` unless `text` is well-formed.
Json parse_json(std::string_view text);

/// Bytes that are not UTF-8, as a path may hold, become U+FFFD.
std::string to_text(const Json& json, int indent = -1);

}  // namespace pcma
