#pragma once

#include "mpi/ranks.hpp"
#include "pcma/detect.hpp"

namespace pcma {

/// `detect`, with Step 1 and the overlap tiles spread over `ranks`, which all call it with the same
/// graph and options. Only the leader's result has the communities; the others' have their notes.
Detection detect(const Graph& graph, const Options& options, Ranks& ranks, const Context& context);

}  // namespace pcma
