#pragma once

#include <nlohmann/json.hpp>

namespace pcma::cli {

/// What --json answers in. It keeps its keys in the order they were given.
using Json = nlohmann::ordered_json;

}  // namespace pcma::cli
