#pragma once

#include "io/json.hpp"
#include "io/output.hpp"
#include "pcma/hierarchy.hpp"

// Results as JSON, with the keys that CDlib reads.

namespace pcma {

inline constexpr std::string_view kResultFormat = "pcma-result";
inline constexpr int kResultVersion = 1;

/// Writes `communities`, which are rated, with their evidence and the parameters that found them.
void write_result_json(Output& output, const Graph& graph, const Communities& communities,
                       const Json& parameters, const Context& context);

/// The same for the chosen level, and then all of them under "levels".
void write_hierarchy_json(Output& output, const Graph& graph, const Hierarchy& hierarchy,
                          const Json& parameters, const Context& context);

/// A cover with no evidence or parameters.
void write_cover_json(Output& output, const Graph& graph, const Cover& cover,
                      const Context& context);

}  // namespace pcma
