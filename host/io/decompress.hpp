#pragma once

#include <memory>
#include <string>

#include "io/input.hpp"

namespace pcma {

/// The contents of `source` if it is an archive, and otherwise `source` itself.
std::unique_ptr<Lookahead> decompressed(std::unique_ptr<Lookahead> source, const std::string& name);

}  // namespace pcma
