#pragma once

#include <filesystem>

#include "graph/labels.hpp"
#include "io/input.hpp"
#include "pcma/steps.hpp"

namespace pcma {

/// Writes `communities` with their evidence, and the options that found them.
void write_result_json(const std::filesystem::path& path, const Graph& graph,
                       const Communities& communities, const Options& options,
                       const Context& context);

/// Reads the communities of such a file, adding their members to `labels`.
Cover read_result_json(Input& input, LabelTable& labels);

}  // namespace pcma
